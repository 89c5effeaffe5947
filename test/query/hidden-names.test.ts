import { expect, it } from "vitest";
import { withoutHiddenNames } from "../../src/model/links/hidden-names.ts";

it.each([
  ["see [[Diary|her]] and [[Open|him]]", "see her and [[Open|him]]"],
  ["[[Diary#Monday\\|her [1] too]]", "her [1] too"],
  ["[[Diary]] [[Diary#Monday]]", "[[Diary]] [[Diary#Monday]]"],
  ['[her](Diary.md "title") [him](<Diary two.md>) [it](Open)', "her him [it](Open)"],
  ["[![leaf](Diary.png)](https://example.com) [![leaf](Diary.png)](Open)", "[leaf](https://example.com) [leaf](Open)"],
  [`<a href='Diary'>her</a> <video poster=Diary.png src="Open">`, '<a>her</a> <video src="Open">'],
  ["the data = 5 [1]", "the data = 5 [1]"],
])("leaves of %s only %s", (text, expected) => {
  expect(withoutHiddenNames(text, ({ path }) => path === "Open")).toBe(expected);
});

it("gets through a long text of unclosed links", () => {
  const text = '[a](b "'.repeat(50_000);
  expect(withoutHiddenNames(text, () => false)).toBe(text);
});
