import { memoize } from "../common/memoize.ts";
import { foldName } from "../common/text.ts";

const MAX_TAG_DEPTH = 16;
const NO_TAGS: readonly string[] = [];

/** A key that is the same for all spellings of one tag. */
export const tagKey = memoize((name) => foldName(name).split("/").filter(Boolean).slice(0, MAX_TAG_DEPTH).join("/"));

/** Each tag once, as it is first spelt. */
export function uniqueTags(inProperties: readonly string[], inText: readonly string[]): readonly string[] {
  if (inProperties.length + inText.length === 0) return NO_TAGS;
  const names = new Map<string, string>();
  for (const name of [...inProperties, ...inText]) if (!names.has(tagKey(name))) names.set(tagKey(name), name);
  return [...names.values()];
}

/** A tag and the tags that it is nested in, from the innermost. */
export function withParentTags(name: string): string[] {
  const segments = name.split("/").filter(Boolean).slice(0, MAX_TAG_DEPTH);
  return segments.map((_, dropped) => segments.slice(0, segments.length - dropped).join("/"));
}
