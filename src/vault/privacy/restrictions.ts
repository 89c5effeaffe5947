import { readPrivacy, type NotePrivacy } from "./note-privacy.ts";
import type { Property } from "../note.ts";
import { definedOf, findProperty } from "../properties/known.ts";

const PUBLISH_KEYS = ["publish", "dg-publish"];

/** A note's marks with the privacy keys that the config's defaults give it. Where it has its own say, that wins. */
export function restrict(notePrivacy: NotePrivacy, properties: Property[], restrictions: Property[]): NotePrivacy {
  const binding = restrictions.filter(({ key }) => !decides(properties, key));
  const { flag, draft, unlisted, embedOnly, audience } = readPrivacy(binding, []);
  return { flag, draft, unlisted, embedOnly, audience, ...definedOf(notePrivacy) };
}

/** Whether a note has its own say on a key. A date in `published` is none. */
export function decides(properties: Property[], typed: string): boolean {
  const key = typed.toLowerCase();
  const notePrivacy = findProperty(properties, ...(PUBLISH_KEYS.includes(key) ? PUBLISH_KEYS : [key]));
  return notePrivacy !== undefined && (key !== "published" || /^(?:true|yes)$/i.test(String(notePrivacy.value)));
}
