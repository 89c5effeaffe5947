import fc from "fast-check";
import { expect, test } from "vitest";
import { contentHash, shortHash } from "../../src/common/hash.ts";
import * as node from "../../src/host/node/bytes.ts";
import * as nodePath from "../../src/host/node/path.ts";
import * as web from "../../src/host/web/bytes.ts";
import * as webPath from "../../src/host/web/path.ts";

const RUNS = { seed: 1, numRuns: 300 };
const text = fc.string({ unit: fc.oneof(fc.constantFrom("\ufeff", "\ud800", "a"), fc.string({ unit: "binary" })) });
const bytes = fc.oneof(fc.uint8Array(), text.map(web.encodeUtf8));

test("hashes are SHA-256, since addresses and stored files hold them", () => {
  expect(contentHash("abc")).toBe("ba7816bf8f01cfea414140de5dae2223");
  expect(shortHash("abc")).toBe("ba7816bf");
});

test("both platforms offer the same functions", () => {
  expect(Object.keys(web).sort()).toEqual(Object.keys(node).sort());
  expect(Object.keys(webPath).sort()).toEqual(Object.keys(nodePath).sort());
});

test("both platforms give the same answers about text", () => {
  const base64 = fc.string({ unit: fc.constantFrom(..."AQgz09+/-_= \n!") });
  const answers = (on: typeof web, typed: string, digits: string) => [
    on.sha256(typed),
    on.utf8Length(typed),
    [...on.encodeUtf8(typed)],
    [...on.fromBase64(digits)],
  ];
  fc.assert(
    fc.property(text, base64, (...given) => void expect(answers(web, ...given)).toEqual(answers(node, ...given))),
    RUNS,
  );
});

test("both platforms give the same answers about bytes", () => {
  const answers = (on: typeof web, a: Uint8Array, b: Uint8Array) => [
    [on.sha256(a), on.isUtf8(a), on.toBase64(a), on.sameBytes(a, b), on.sameBytes(a, a.slice())],
    [on.decodeUtf8(a), on.decodeUtf8(a, 1, 5), on.decodeLatin1(a), on.decodeLatin1(a.subarray(1), 1, 5)],
    [on.indexOfAscii(a, "aa"), on.indexOfAscii(a, "a", 2), ...on.concatBytes([a, b])],
  ];
  fc.assert(
    fc.property(bytes, bytes, (...given) => void expect(answers(web, ...given)).toEqual(answers(node, ...given))),
    RUNS,
  );
});
