import { readMarks, type PrivacyMarks } from "./marks.ts";
import type { Property } from "./note.ts";
import { definedOf, findProperty } from "./properties.ts";

const PUBLISH_KEYS = ["publish", "dg-publish"];

/** A note's marks with the privacy keys that the config's defaults give it. Where it has its own say, that wins. */
export function restrict(own: PrivacyMarks, properties: Property[], restrictions: Property[]): PrivacyMarks {
  const binding = restrictions.filter(({ key }) => !decides(properties, key));
  const { flag, draft, unlisted, embedOnly, audience } = readMarks(binding, []);
  return { flag, draft, unlisted, embedOnly, audience, ...definedOf(own) };
}

/** Whether a note has its own say on a key. A date in `published` is none. */
export function decides(properties: Property[], typed: string): boolean {
  const key = typed.toLowerCase();
  const own = findProperty(properties, ...(PUBLISH_KEYS.includes(key) ? PUBLISH_KEYS : [key]));
  return own !== undefined && (key !== "published" || /^(?:true|yes)$/i.test(String(own.value)));
}
