import { expect, test } from "vitest";
import { stripTexComments } from "../../../src/markdown/comments/tex.ts";

test.each([
  ["a % note\nb", "a \nb"],
  ["a % note\r\nb", "a \r\nb"],
  ["5\\% % note", "5\\% "],
  ["a \\\\% note", "a \\\\"],
  ["\\frac{a % note } more\n}{b}", "\\frac{a \n}{b}"],
  ["\\text{5% note}", "\\text{5"],
  ["\\text{50%} % note", "\\text{50%} "],
  ["\\verb|%| % note", "\\verb|%| "],
  ["\\href{https://example.com/a%20b}{x} % note", "\\href{https://example.com/a%20b}{x} "],
  ["\\href{https://example.com/ % note}", "\\href{https://example.com/ "],
])("%j becomes %j", (tex, stripped) => {
  expect(stripTexComments(tex)).toBe(stripped);
});
