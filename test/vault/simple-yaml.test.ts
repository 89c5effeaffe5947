import fc from "fast-check";
import { expect, test } from "vitest";
import { readSimpleYaml } from "../../src/common/simple-yaml.ts";
import { readYamlEntries } from "../../src/common/yaml.ts";

// prettier-ignore
const WORDS = [
  "a", "b c", "true", "False", "null", "007", "1.10", "1e3", "0x1F", "2025-03-01", "é", "😀", "_", "https://example.com/#a",
  '"a: b"', "'a'", '""', "[]", "[a, 007 ,true]", "[a b]",
];
const SIGNS = [..." :#-,[]{}\"'\\&*!|>%@`?~.\t\r\x85\xa0\u2028\u3000\ufeff\ud800", ": ", " #", "[[a]]", "---"];
// prettier-ignore
const STARTS = [
  "title: ", "publish: ", "a b: ", "tags:", "tags: ", "true: ", "a:  ", "- ", "- ", "  - ", "  - ", "-", "-  ", "", " ",
  "a : ", " a: ",
];

const part = fc.oneof({ arbitrary: fc.constantFrom(...WORDS), weight: 4 }, fc.constantFrom(...SIGNS));
const line = fc.tuple(fc.constantFrom(...STARTS), fc.array(part, { maxLength: 3 }));
const lines = fc.array(line, { minLength: 1, maxLength: 3 });
const yaml = fc
  .tuple(fc.constantFrom("", "tags:\n"), lines, fc.constantFrom("\n", ""))
  .map(([first, all, end]) => first + all.map(([start, parts]) => start + parts.join("")).join("\n") + end);

test("the quick reader gives what the full parser gives, or nothing", () => {
  const keepsSpelling = (key: string) => key === "title" || key === "tags";
  let accepted = 0;
  const property = fc.property(yaml, (source) => {
    if (!readSimpleYaml(source, String)) return;
    accepted++;
    // Only the full parser can report places.
    const full = readYamlEntries(source, { keepsSpelling, onPlace() {} });
    expect(readYamlEntries(source, { keepsSpelling })).toEqual(full);
  });
  fc.assert(property, { seed: 1, numRuns: 10_000 });
  expect(accepted).toBeGreaterThan(500);
});
