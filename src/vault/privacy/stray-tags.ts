import { lettersOf } from "./keys.ts";
import { inBody } from "./near-miss-candidates.ts";

/** A word that was meant as a tag, in a place where Obsidian doesn't read tags. It counts only if it is secret. */
export interface StrayTag {
  tag: string;
  line: number;
}

const TAGS_KEY = /^(?:tags?|tgas|tasg|atgs|taggs|tagss)$/;
const AFTER_KEY = /t\w{2,4}\W{0,3}?[:=：]+(.*)/i;
const ITEM = /^\s*-\s(.*)/;
const WORD = /[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_/-]*/gu;

/** Tags in a block that only just fails to be front matter, or in a `tags::` field. */
export function strayTagsInBody(body: string, bodyLine: number): StrayTag[] {
  let lines: string[] | undefined;
  return [...inBody({ body, bodyLine })].flatMap(({ key, value, line, place }) => {
    if (!TAGS_KEY.test(lettersOf(key))) return [];
    return place === "field" ? wordsOf(String(value), line) : tagsAt((lines ??= body.split("\n")), line, bodyLine);
  });
}

/** Every word under a key for tags. YAML is not used, since it reads `tags: #private` as a comment. */
export function strayTagsInFrontMatter(source: string, firstLine: number): StrayTag[] {
  const lines = source.split("\n");
  const tags: StrayTag[] = [];
  lines.forEach((text, at) => {
    const end = text.search(/[:=：]|$/);
    if (text.startsWith("#") || !TAGS_KEY.test(lettersOf(text.slice(0, end)))) return;
    for (const tag of tagsAt(lines, firstLine + at, firstLine)) tags.push(tag);
  });
  return tags;
}

function tagsAt(lines: string[], line: number, firstLine: number): StrayTag[] {
  const values = [AFTER_KEY.exec(lines[line - firstLine]!)?.[1] ?? ""];
  for (let at = line - firstLine + 1; ITEM.test(lines[at] ?? ""); at++) values.push(ITEM.exec(lines[at]!)![1]!);
  // A `#` with a space after it is a real comment.
  return values.flatMap((value) => wordsOf(value.replace(/#\s.*/, ""), line));
}

function wordsOf(text: string, line: number): StrayTag[] {
  return (text.match(WORD) ?? []).map((tag) => ({ tag, line }));
}
