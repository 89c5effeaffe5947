import { UserError, warning, type Diagnostic } from "../../common/diagnostic.ts";
import { foldName } from "../../common/text.ts";
import type { Config, ConfigWithLines } from "../../config/config.ts";
import { toVaultPath } from "../../vault/paths.ts";
import { findProperty } from "../../vault/properties/known.ts";
import type { Folder, ListedNote } from "../types.ts";
import { isContentsPage, notesIn } from "./navigation.ts";
import { collectionIn, collectionOrder, collectionUrl, nameOrder, namesFolder, sortBy } from "./order.ts";

export type CollectionSettings = Config["collections"][string];

export interface Collection {
  settings: CollectionSettings;
  notes: readonly ListedNote[];
}

export interface CollectionSources {
  /** In the order of navigation. */
  notes(): readonly ListedNote[];
  withTag(name: string): readonly ListedNote[];
  /** Keeps the notes that pass the `filter` of the collection of this name. */
  applyFilter(notes: readonly ListedNote[], name: string, problems: Diagnostic[]): readonly ListedNote[];
}

/** The notes of one collection, in its order. A note must meet each of `folder`, `tag` and `filter` that is given. */
export function chooseMembers(
  name: string,
  loaded: ConfigWithLines,
  { notes, withTag, applyFilter }: CollectionSources,
): { notes: readonly ListedNote[]; problems: Diagnostic[] } {
  const { config } = loaded;
  const settings = config.collections[name]!;
  const problems: Diagnostic[] = [];
  const candidates = (settings.tag === undefined ? notes() : withTag(settings.tag)).filter(isCandidate(name, settings));
  const chosen = settings.filter === undefined ? candidates : applyFilter(candidates, name, problems);
  const members = sortBy(chosen, collectionOrder(settings, config.nav), nameOrder(config.language));
  checkCollection(name, members, loaded, problems);
  return { notes: members, problems };
}

/** Makes "previous" and "next" follow a folder's collection across its subfolders, which a tree cannot do. */
export function followCollections(
  inTree: Iterable<ListedNote>,
  folders: readonly Folder[],
  collections: ReadonlyMap<string, Collection>,
  config: Config,
): ListedNote[] {
  const order = [...inTree];
  for (const folder of collections.size > 0 ? folders : []) {
    const settings = collectionIn(folder.path, config);
    const members = [...collections.values()].find((collection) => collection.settings === settings)?.notes;
    if (!members) continue;
    const inside = new Set(notesIn(folder).filter((note) => note !== folder.note));
    const places = order.flatMap((note, place) => (inside.has(note) ? place : []));
    [...new Set([...members.filter((member) => inside.has(member)), ...inside])].forEach((note, index) => {
      order[places[index]!] = note;
    });
  }
  return order;
}

function isCandidate(name: string, settings: CollectionSettings): (note: ListedNote) => boolean {
  const { tag, folder: typed = "" } = settings;
  const folder = foldName(toVaultPath(typed));
  const listingUrl = collectionUrl(name, settings);
  return (note) => {
    if (folder !== "" && !note.path.toLowerCase().startsWith(`${folder}/`)) return false;
    const { kind, url, introduces } = note;
    if (kind !== "note" || url === listingUrl || (introduces && namesFolder(typed, introduces.path))) return false;
    return tag !== undefined || !isContentsPage(note);
  };
}

function checkCollection(
  name: string,
  notes: readonly ListedNote[],
  { config, lineOf }: ConfigWithLines,
  diagnostics: Diagnostic[],
): void {
  const settings = config.collections[name]!;
  if (collectionUrl(name, settings) === undefined) {
    const message = `The url "${settings.url}" of the collection "${name}" is no address within the site. Write a path such as "blog".`;
    throw new UserError(2, { code: "config-value", ...lineOf("collections", name, "url"), message });
  }
  if (notes.length === 0) {
    const message = `The collection "${name}" holds no note. Check its folder, tag or filter.`;
    diagnostics.push(warning("collection", message, lineOf("collections", name)));
  }
  if (settings.feed && config.baseUrl === undefined) {
    const message = `The collection "${name}" gets its feed once the site has an address. Set "baseUrl".`;
    diagnostics.push({ severity: "notice", code: "collection", ...lineOf("collections", name, "feed"), message });
  }
  for (const key of settings.required) {
    for (const { path } of notes.filter((note) => !note.isLocked && !findProperty(note.properties, key))) {
      const message = `Notes of the collection "${name}" need the property "${key}". Add it.`;
      diagnostics.push(warning("required-property", message, { file: path, line: 1 }));
    }
  }
}
