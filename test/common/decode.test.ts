import { expect, test } from "vitest";
import { decodeText } from "../../src/common/decode.ts";

const TEXTS = ["café “four”\n", "---\npublish: false\n---\n" + "一个秘密。".repeat(40), "Привет, мир\n", "plain 🌱"];

test.each(TEXTS.map((text) => [text.slice(0, 12), text]))("reads %j in each Unicode encoding", (_, text) => {
  for (const mark of ["", "\ufeff"]) {
    expect(decodeText(Buffer.from(mark + text))).toBe(text);
    expect(decodeText(Buffer.from(mark + text, "utf16le"))).toBe(text);
    expect(decodeText(Buffer.from(mark + text, "utf16le").swap16())).toBe(text);
  }
});

test("reads UTF-32 with a mark", () => {
  expect(decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 0x31, 0xf3, 1, 0))).toBe("🌱");
});

test("reads Windows-1252", () => {
  expect(decodeText(Buffer.from("caf\xe9 \x93four\x94 \x80\x85\x9f", "latin1"))).toBe("café “four” €…Ÿ");
});

test("one bad byte or one zero leaves UTF-8 as it is", () => {
  expect(decodeText(Buffer.concat([Buffer.from("é 日本 it"), Buffer.of(0x92), Buffer.from("s")]))).toBe("é 日本 it’s");
  expect(decodeText(Buffer.from("one\0 two é"))).toBe("one\0 two é");
});

test("turns every line end into a line feed", () => {
  expect(decodeText(Buffer.from("a\r\nb\rc\n"))).toBe("a\nb\nc\n");
});
