import { type Problem, warning } from "../../common/diagnostic.ts";
import { findProperty } from "../properties/known.ts";
import type { Property, PropertyValue } from "../properties/parse.ts";
import { DRAWING_KEY, keyNear, lettersOf, meaningOf, type PrivacyKey } from "./keys.ts";
import type { Candidate, Place } from "./near-miss-candidates.ts";
import type { NotePrivacy } from "./note-privacy.ts";

const IN_ONE_BLOCK =
  'in one block of properties: "---" on the very first line, and another "---" after the last of them';
const ADVICE: Record<Place, [fault: string, where: string]> = {
  broken: ["cannot be read", "on a line of its own, with a space after the colon"],
  "top-block": ["cannot be read", IN_ONE_BLOCK],
  "lower-block": ["stands below other text", IN_ONE_BLOCK],
  property: ["seems to be misspelt", "or choose another name if you mean something else"],
  nested: ["stands under another property or in a list", "on a line of its own, with no space or dash before it"],
  field: ["is written as an inline field", IN_ONE_BLOCK],
  card: ["stands in a card", "in the canvas's own properties, or take it out of the card to publish the canvas"],
  text: ["is not a property of its own", IN_ONE_BLOCK],
};
const DRAWING_LETTERS = lettersOf(DRAWING_KEY);

/**
 * Makes the note private if a candidate is an attempt to restrict it, and returns the lines of all such attempts.
 * `properties` are those that were read. A warning names the right key, and never repeats what was typed.
 */
export function applyNearMisses(
  privacy: NotePrivacy,
  candidates: Iterable<Candidate>,
  properties: readonly Property[],
  problems: Problem[],
): number[] {
  const lines: number[] = [];
  const reported = new Set<PrivacyKey>();
  for (const candidate of candidates) {
    const { place, line } = candidate;
    const letters = lettersOf(candidate.key);
    if (letters === DRAWING_LETTERS && isUnread(place)) privacy.drawing = true;
    const key = keyNear(letters);
    if (!key || !isAttempt(candidate, key, properties)) continue;
    lines.push(line);
    if (reported.has(key)) continue;
    reported.add(key);
    const [fault, where] = ADVICE[place];
    privacy.unreadable ??= `"${key.name}" ${fault}`;
    const example =
      isUnread(place) && key.restrictsWhen !== undefined
        ? `${key.example}" or "${key.name}: ${!key.restrictsWhen}`
        : key.example;
    const message = `The property "${key.name}" ${fault}, so this note stays private. Write "${example}" ${where}.`;
    problems.push(warning(place === "property" ? "privacy-value" : "privacy-unreadable", message, { line }));
  }
  return lines;
}

function isAttempt({ key: typed, value, place }: Candidate, key: PrivacyKey, properties: readonly Property[]): boolean {
  const name = typed.trim().toLowerCase();
  const isRight = name === key.name.toLowerCase();
  if (place === "property" && isRight) return false;
  // A correctly spelt key overrides a near miss.
  if (!isRight && (place === "property" || lettersOf(name) !== key.letters) && findProperty(properties, key.name))
    return false;
  if (isRight && isUnread(place)) return true;

  // A sentence starts with a capital, as in "Audience: beginners", and a key seldom does.
  const looksLikeKey = typed.trim() === key.name;
  if (key.restrictsWhen === undefined) return hasText(value) && (place !== "text" || looksLikeKey);
  const meaning = meaningOf(value);
  if (meaning !== undefined) return meaning === key.restrictsWhen;
  return place === "lower-block" && looksLikeKey && key.name !== "published" && hasText(value);
}

function isUnread(place: Place): boolean {
  return place === "broken" || place === "top-block";
}

function hasText(value: PropertyValue): boolean {
  if (Array.isArray(value)) return value.some(hasText);
  return typeof value === "number" || (typeof value === "string" && value.trim() !== "");
}
