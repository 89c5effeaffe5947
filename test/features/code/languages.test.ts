import { expect, test } from "vitest";
import { grammarFor } from "../../../src/features/code/languages.ts";

test.each([
  ["SH", "shellscript"],
  ["JavaScript", "javascript"],
  ["C++", "cpp"],
  ["markup", "html"],
  ["clike", "c"],
  ["shell-session", "shellsession"],
  ["svg", "xml"],
  ["diff-js", "diff"],
])("%s is %s", (language, grammar) => {
  expect(grammarFor(language)).toBe(grammar);
});

test.each(["", "text", "plain", "nosuchlanguage", "constructor"])("%j is plain text", (language) => {
  expect(grammarFor(language)).toBeUndefined();
});
