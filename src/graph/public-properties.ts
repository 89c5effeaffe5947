import type { PropertyValue } from "../vault/note.ts";
import type { Graph } from "./graph.ts";
import { withoutHiddenNames } from "./hidden-names.ts";
import type { Document } from "./model.ts";

/** A note's properties for its author's templates and plugins: with no name that a label hides. */
export function publicProperties({ note, path }: Document, graph: Graph): Record<string, PropertyValue> {
  const cleanText = (text: string): string => withoutHiddenNames(text, (link) => graph.find(link, path) !== undefined);
  const cleanEntries = (entries: [string, PropertyValue][]): Record<string, PropertyValue> =>
    Object.fromEntries(entries.map(([key, value]) => [cleanText(key), clean(value)]));
  const clean = (value: PropertyValue): PropertyValue => {
    if (typeof value === "string") return cleanText(value);
    if (typeof value !== "object" || value === null) return value;
    return Array.isArray(value) ? value.map(clean) : cleanEntries(Object.entries(value));
  };
  return cleanEntries(note.properties.map(({ key, value }) => [key, value]));
}
