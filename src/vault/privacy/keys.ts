import { memoize } from "../../common/memoize.ts";
import { nearestName } from "../../common/nearest.ts";
import type { PropertyValue } from "../properties/parse.ts";
import { withoutComments } from "../properties/comments.ts";

export interface PrivacyKey {
  /** The key as the manual spells it. */
  name: string;
  /** The value that restricts a note. A key without one restricts with any text. */
  restrictsWhen?: boolean;
  /** The right way to write the restriction. */
  example: string;
  letters: string;
}

/** Without letter case, spaces and signs, so that `Embed_only` and `**embedOnly**` are one name. */
export const lettersOf = memoize((text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""));

const switchKey = (name: string, restrictsWhen: boolean): PrivacyKey => ({
  name,
  restrictsWhen,
  example: `${name}: ${restrictsWhen}`,
  letters: lettersOf(name),
});

export const PRIVACY_KEYS: readonly PrivacyKey[] = [
  switchKey("publish", false),
  switchKey("dg-publish", false),
  switchKey("published", false),
  switchKey("draft", true),
  switchKey("private", true),
  switchKey("unlisted", true),
  switchKey("embedOnly", true),
  { name: "password", example: "password: …", letters: "password" },
  { name: "audience", example: "audience: […]", letters: "audience" },
];
export const DRAWING_KEY = "excalidraw-plugin";

/** Real words that are one letter away from a key. */
const OTHER_WORDS = new Set(["craft", "graft", "drift", "kraft", "primate", "enlisted"]);
/** Synonyms that people write in place of a key. */
const OTHER_NAMES = new Map([
  ["isdraft", "draft"],
  ["isprivate", "private"],
  ["ispublished", "published"],
  ["public", "publish"],
  ["ispublic", "publish"],
]);
const NO = new Set(["no", "n", "0", "off", "not", "notyet", "nope", "never"]);
const YES = new Set(["yes", "y", "1", "on"]);

/** The key that these letters spell, with at most one typo. */
export const keyNear = memoize((letters): PrivacyKey | undefined => {
  const exact = PRIVACY_KEYS.find((key) => key.letters === (OTHER_NAMES.get(letters) ?? letters));
  if (exact || OTHER_WORDS.has(letters)) return exact;
  return PRIVACY_KEYS.find((key) => isWithinOneTypo(letters, key.letters));
});

/** What a value says, however it is written: `0`, `off`, `[false]` and `flase` all say no. */
export function meaningOf(value: PropertyValue): boolean | undefined {
  if (Array.isArray(value)) return value.length === 1 ? meaningOf(value[0]!) : undefined;
  if (typeof value === "object") return undefined;
  const word = lettersOf(withoutComments(String(value)));
  if (NO.has(word) || isWithinOneTypo(word, "false")) return false;
  return YES.has(word) || isWithinOneTypo(word, "true") ? true : undefined;
}

function isWithinOneTypo(typed: string, word: string): boolean {
  // One typo cannot change both ends of a word, which rules out most names before any edits are counted.
  if (Math.abs(typed.length - word.length) > 1 || (typed[0] !== word[0] && typed.at(-1) !== word.at(-1))) return false;
  return nearestName(typed, [word], 1) !== undefined;
}
