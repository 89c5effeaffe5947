import { type Problem, warning } from "../../common/diagnostic.ts";
import { withoutComments } from "../properties/comments.ts";
import { definedOf, findProperty } from "../properties/known.ts";
import type { Property, PropertyValue } from "../properties/parse.ts";
import { DRAWING_KEY, meaningOf, PRIVACY_KEYS } from "./keys.ts";

/** What a note's own properties say about who may see it. The strings name keys, and never repeat an invalid value. */
export interface NotePrivacy {
  /** The note has `publish: true` or `dg-publish: true`. */
  marked: boolean;
  /** The note has an `excalidraw-plugin` key. */
  drawing: boolean;
  /** The property that makes it private, such as `publish: false`. */
  flag?: string;
  /** Separate from `flag`, since a preview can show drafts. */
  draft?: true;
  /** Why the note's privacy properties could not be read. */
  unreadable?: string;
  unlisted?: true;
  embedOnly?: true;
  password?: true;
  audience?: string[];
}

/** For each key, the value that makes a note private. */
const PRIVATE_WHEN: ReadonlyMap<string, boolean> = new Map([
  ["publish", false],
  ["dg-publish", false],
  ["published", false],
  ["draft", true],
  ["private", true],
]);
const ANY_KEY = [...PRIVACY_KEYS.map(({ name }) => name.toLowerCase()), DRAWING_KEY].join("|");
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;
/** `publish:: false` and `{publish:false}` are valid YAML, with the colon as part of the key. */
const KEY_WITH_COLON = new RegExp(`^(${ANY_KEY})\\s*[:=：]`);

export function isPasswordKey(key: string): boolean {
  return /^password(?:$|\s*[:=：])/.test(plainKey(key));
}

/** `properties` holds repeated keys too, so that the more private value can win. */
export function readPrivacy(properties: readonly Property[], problems: Problem[]): NotePrivacy {
  const privacy: NotePrivacy = { marked: false, drawing: false };
  for (const { key: typed, value, line } of properties) {
    const key = plainKey(typed);
    const remedy = applyProperty(privacy, key, value);
    if (remedy === undefined) continue;
    const name = KEY_WITH_COLON.exec(key)?.[1] ?? key;
    privacy.unreadable ??= `the value of "${name}" is not understood`;
    const message = `The value of "${name}" is not understood, so this note stays private. ${remedy}`;
    problems.push(warning("privacy-value", message, { line }));
  }
  return privacy;
}

/** Returns the remedy if the value is invalid. */
function applyProperty(privacy: NotePrivacy, key: string, value: PropertyValue): string | undefined {
  if (key === DRAWING_KEY) {
    privacy.drawing = true;
  } else if (key === "password") {
    if (!isName(value)) return "Give it a password, in quotes, or remove it.";
    if (privacy.password) return "It stands twice. Remove one of the two.";
    privacy.password = true;
  } else if (key === "audience") {
    const names = readAudience(value);
    if (!names) return "List who may read the note, as in [family, friends], or remove it.";
    privacy.audience = privacy.audience?.filter((name) => names.includes(name)) ?? names;
  } else if (key === "unlisted" || key === "embedonly" || PRIVATE_WHEN.has(key)) {
    const state = readSwitch(value);
    // `published` often holds a date or the name of a journal.
    if (state === "odd")
      return key === "published" && meaningOf(value) !== false ? undefined : "Set it to true or false.";
    if (state === undefined) return undefined;
    if (state && key === "draft") privacy.draft = true;
    else if (state === PRIVATE_WHEN.get(key)) privacy.flag ??= `${key}: ${state}`;
    else if (state && key === "unlisted") privacy.unlisted = true;
    else if (state && key === "embedonly") privacy.embedOnly = true;
    else if (state && key !== "published") privacy.marked = true;
  } else if (KEY_WITH_COLON.test(key)) {
    return "Write one colon after the name, and then a space.";
  }
  return undefined;
}

function readSwitch(value: PropertyValue): boolean | "odd" | undefined {
  if (value === null || typeof value === "boolean") return value ?? undefined;
  const word = typeof value === "string" ? value.trim().toLowerCase() : "odd";
  if (word === "true" || word === "yes") return true;
  if (word === "false" || word === "no") return false;
  return word === "" ? undefined : "odd";
}

function readAudience(value: PropertyValue): string[] | undefined {
  const typed = typeof value === "string" ? withoutComments(value).split(",") : [value].flat();
  const items = typed.map((item) => (typeof item === "string" ? withoutComments(item) : item));
  return items.length > 0 && items.every(isName) ? items.map((item) => String(item).trim()) : undefined;
}

function isName(value: PropertyValue): value is string | number {
  return typeof value === "number" || (typeof value === "string" && value.trim() !== "");
}

function plainKey(key: string): string {
  return key.replace(INVISIBLE, "").trim().toLowerCase();
}

const PUBLISH_KEYS = ["publish", "dg-publish"];

/** Adds the restrictions from the config's defaults to a note's privacy. A note's own value overrides the default. */
export function applyRestrictions(
  notePrivacy: NotePrivacy,
  properties: Property[],
  restrictions: Property[],
): NotePrivacy {
  const binding = restrictions.filter(({ key }) => !setsKey(properties, key));
  const { flag, draft, unlisted, embedOnly, audience } = readPrivacy(binding, []);
  return { flag, draft, unlisted, embedOnly, audience, ...definedOf(notePrivacy) };
}

/** Whether a note's own properties set this key. A date in `published` doesn't count. */
export function setsKey(properties: Property[], typed: string): boolean {
  const key = typed.toLowerCase();
  const property = findProperty(properties, ...(PUBLISH_KEYS.includes(key) ? PUBLISH_KEYS : [key]));
  return property !== undefined && (key !== "published" || /^(?:true|yes)$/i.test(String(property.value)));
}
