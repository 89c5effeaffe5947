import { foldName } from "../../../common/text.ts";
import type { ListedNote } from "../../../model/types.ts";
import { linkKey } from "../../../query/links.ts";
import type { IndexedFile, QueryIndex } from "../../../query/query-index.ts";
import { LinkValue } from "../../../query/values.ts";
import { toList } from "../values/convert.ts";
import { fileValueOf } from "../values/file-value.ts";

/** No link has this key. */
export const NOT_A_LINK = "";

/** Some files, by a name that many bases can share. `key` is a link's. */
export type Source =
  | [kind: "tag" | "folder" | "file", name: string]
  | [kind: "links", key: string]
  | [kind: "property", key: string, property: string];

export const ALL_FILES: Source = ["folder", ""];

/** Each once. */
export function filesOf(sources: Source[], index: QueryIndex): IndexedFile[] {
  return [...new Set(sources.flatMap((source) => filesIn(source, index)))];
}

export function filesIn([kind, name, property]: Source, index: QueryIndex): readonly IndexedFile[] {
  if (kind === "tag") return index.withTag(name);
  if (kind === "file") return [index.fileAt(name) ?? []].flat();
  if (kind === "links") return index.notesBy("bases link", linkKeys).get(name);
  if (kind === "property") return index.notesBy("bases property", propertyKeys).get(name, property);
  return index.share(`bases in ${foldName(name)}`, () =>
    [...index.documents, ...index.attachments].filter((file) => fileValueOf(file, index).isIn(name)),
  );
}

function linkKeys(note: ListedNote, index: QueryIndex): string[] {
  return [...fileValueOf(note, index).linkKeys];
}

function propertyKeys(note: ListedNote, index: QueryIndex, property: string): string[] {
  const items = toList(fileValueOf(note, index).properties.get(property) ?? null);
  return items.map((item) => (item instanceof LinkValue ? linkKey(item) : NOT_A_LINK));
}
