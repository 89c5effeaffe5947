import type { Link } from "../markdown/compiled.ts";
import type { PropertyValue } from "../vault/properties/parse.ts";
import type { VaultPath } from "../vault/paths.ts";
import { withoutHiddenNames } from "./links/hidden-names.ts";
import type { Attachment, Folder, ListedNote, Note, Tag } from "./types.ts";

export type ListedFile = ListedNote | Attachment;
export type WrittenPath = Pick<Link, "path" | "asUrl">;

/**
 * All that a list, query, helper or plugin can see. It holds no private, unlisted or embed-only note, and of a note
 * with a password only the outside, so none of them has a flag to check.
 */
export interface ListedView {
  /** In the order of their paths. */
  notes(): readonly ListedNote[];
  /** Those that listed notes use, or `include` names. In the order of their paths. */
  attachments(): readonly Attachment[];
  /** The root comes first. */
  folders(): readonly Folder[];
  /** In the order of their names. */
  tags(): readonly Tag[];
  tag(name: string): Tag | undefined;
  /** Nested tags count. In the order of navigation. */
  withTag(name: string): readonly ListedNote[];
  fileAt(path: string): ListedFile | undefined;
  /** The file that a link means, as it stands in a note. */
  resolve(link: WrittenPath, from: VaultPath): ListedFile | undefined;
  /** For each of `note.links`, the file that it leads to. */
  targets(note: ListedNote): (ListedFile | undefined)[];
  /** The other notes that get a backlink from this one. */
  linksTo(note: ListedNote): ListedNote[];
  /** In the order of navigation. */
  backlinks(note: Note): readonly ListedNote[];
  /** The id of the element that a fragment means. */
  anchor(note: Note, fragment: string): string | undefined;
  /** The picture that a link means, if `exclude` allows it and nothing has made it public. Only showing it may use this. */
  unusedPicture(link: WrittenPath, from: VaultPath): VaultPath | undefined;
}

/** A note's properties for its author's templates and plugins, with no name that a label hides. */
export function publicProperties(note: Note, view: Pick<ListedView, "resolve">): Record<string, PropertyValue> {
  const cleanText = (text: string): string =>
    withoutHiddenNames(text, (link) => view.resolve(link, note.path) !== undefined);
  const cleanEntries = (entries: [string, PropertyValue][]): Record<string, PropertyValue> =>
    Object.fromEntries(entries.map(([key, value]) => [cleanText(key), clean(value)]));
  const clean = (value: PropertyValue): PropertyValue => {
    if (typeof value === "string") return cleanText(value);
    if (typeof value !== "object" || value === null) return value;
    return Array.isArray(value) ? value.map(clean) : cleanEntries(Object.entries(value));
  };
  return cleanEntries(note.properties.map(({ key, value }) => [key, value]));
}
