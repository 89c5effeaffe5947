import type { Memo } from "../common/memo.ts";
import { compareCodePoints, foldName } from "../common/text.ts";
import type { Config } from "../config/config.ts";
import { folderOf, nameOf, stemOf, toVaultPath } from "../vault/paths.ts";
import { findProperty } from "../vault/properties.ts";
import type { Attachment, Document, Folder, SiteUrl } from "./model.ts";
import { parsePermalink } from "./permalink.ts";
import { visibleText } from "./property-values.ts";
import { UrlSpace } from "./url-space.ts";

type Entry = Folder | Document | Attachment;
type Key = string | number | undefined;
type CollectionSettings = Config["collections"][string];

interface Order {
  sort: string;
  reverse: boolean;
  /** A collection is one run of notes, so a folder in it stands where its first note would. */
  ofCollection?: true;
}

export type CompareNames = (a: string, b: string) => number;

/** Orders names as a reader would: "Bed 2" before "Bed 10", by the site's language and never the machine's. */
export function nameOrder(language: string): CompareNames {
  return new Intl.Collator([language, "en"], { numeric: true }).compare;
}

/** Pinned entries first, then folders, then the rest by the configured key. One without that key comes last. */
export function sortEntries(
  { path, entries }: Folder,
  config: Config,
  compareNames: CompareNames,
  memo: Memo,
): Entry[] {
  const order = orderIn(path, config);
  const compareKeys = keyOrder(order, compareNames);
  const keyOf = (entry: Entry): Key =>
    order.ofCollection && entry.kind === "folder" && entry.entries.length > 0
      ? entry.entries.map(keyOf).reduce((first, key) => (compareKeys(key, first) < 0 ? key : first))
      : sortKey(entry, order.sort);
  const pins = entries.map(pinOf);
  const keys = order.sort === "name" ? [] : entries.map(keyOf);
  const paths = entries.map((entry) => entry.path);
  const inputs = [order.reverse, order.ofCollection, config.language, ...paths, ...pins, ...keys];
  const indexes = memo.reuse(`order of ${path}`, inputs, () => orderOf(entries, pins, keys, order, compareNames));
  return indexes.map((index) => entries[index]!);
}

/** As a folder's entries are ordered. */
export function sortDocuments(documents: Document[], order: Order, compareNames: CompareNames): Document[] {
  const keys = order.sort === "name" ? [] : documents.map((document) => sortKey(document, order.sort));
  return orderOf(documents, documents.map(pinOf), keys, order, compareNames).map((index) => documents[index]!);
}

/** Whether a path that was typed in the config means this folder. */
export function namesFolder(typed: string, path: string): boolean {
  return foldName(toVaultPath(typed)) === foldName(path);
}

/** The newest come first, unless the collection or the navigation of its folder says otherwise. */
export function collectionOrder({ folder, sort, reverse }: CollectionSettings, nav: Config["nav"]): Order {
  const inNav = folder === undefined || sort !== undefined ? undefined : folderSettings(toVaultPath(folder), nav);
  const key = sort ?? inNav?.sort ?? "date";
  const newestFirst = inNav?.sort === undefined && /^(?:date|created|modified|updated)$/i.test(key);
  return { sort: key, reverse: reverse ?? inNav?.reverse ?? newestFirst, ofCollection: true };
}

/** The address that a collection's listing wants. Undefined if its `url` is none. */
export function collectionUrl(name: string, { url }: CollectionSettings): SiteUrl | undefined {
  return url === undefined ? new UrlSpace().folderUrl(name) : parsePermalink(url);
}

/** The collection that gives a folder its order: the one that its page lists, else the first that holds all its notes. */
export function collectionIn(path: string, { collections }: Config): CollectionSettings | undefined {
  const all = Object.entries(collections);
  if (all.length === 0) return undefined;
  const url = new UrlSpace().folderUrl(path);
  const isHere = ({ folder }: CollectionSettings): boolean => folder !== undefined && namesFolder(folder, path);
  const listed = all.find(
    ([name, own]) => collectionUrl(name, own) === url && (isHere(own) || (own.folder === undefined && path !== "")),
  );
  return (listed ?? all.find(([, own]) => isHere(own) && own.tag === undefined && own.filter === undefined))?.[1];
}

function folderSettings(path: string, { folders }: Config["nav"]): Config["nav"]["folders"][string] | undefined {
  return Object.entries(folders).find(([typed]) => namesFolder(typed, path))?.[1];
}

function orderIn(path: string, config: Config): Order {
  const collection = collectionIn(path, config);
  if (collection) return collectionOrder(collection, config.nav);
  const own = folderSettings(path, config.nav);
  const above: Order = path === "" ? config.nav : orderIn(folderOf(path), config);
  if (own?.sort !== undefined) return { sort: own.sort, reverse: own.reverse ?? false };
  return own?.reverse === undefined ? above : { ...above, reverse: own.reverse };
}

function keyOrder({ reverse }: Order, compareNames: CompareNames): (a: Key, b: Key) => number {
  return (a, b) => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
    return (reverse ? -1 : 1) * (typeof a === "number" ? a - (b as number) : compareNames(a, b as string));
  };
}

function orderOf(entries: Entry[], pins: number[], keys: Key[], order: Order, compareNames: CompareNames): number[] {
  const compareKeys = keyOrder(order, compareNames);
  return entries
    .map((entry, index) => {
      const leads = Number(entry.kind === "folder" && !order.ofCollection);
      return { path: entry.path, index, name: plainName(entry), leads, pin: pins[index]!, key: keys[index] };
    })
    .sort(
      (a, b) =>
        a.pin - b.pin ||
        b.leads - a.leads ||
        compareKeys(a.key, b.key) ||
        compareKeys(a.name, b.name) ||
        compareCodePoints(a.path, b.path),
    )
    .map(({ index }) => index);
}

/** Without an extension. A folder's own note goes by the folder's name, and not by "index". */
export function plainName(entry: Entry): string {
  const folder = entry.kind === "folder" ? entry : entry.kind === "attachment" ? undefined : entry.introduces;
  return folder?.parent ? nameOf(folder.path) : stemOf(entry.path);
}

function pinOf(entry: Entry): number {
  return documentOf(entry)?.note.known.order ?? Number.MAX_VALUE;
}

export function documentOf(entry: Entry): Document | undefined {
  return entry.kind === "folder" ? entry.note : entry.kind === "attachment" ? undefined : entry;
}

function sortKey(entry: Entry, typed: string): Key {
  const sort = typed.toLowerCase();
  const document = documentOf(entry);
  if (sort === "name") return plainName(entry);
  if (sort === "title") return entry.kind === "attachment" ? stemOf(entry.path) : entry.title;
  if (sort === "date" || sort === "created") return document?.created?.time;
  if (sort === "modified" || sort === "updated") return document?.modified?.time;
  const value = document && findProperty(document.note.properties, typed)?.value;
  if (typeof value === "number" || value === undefined) return value;
  const text = visibleText(String(value)).trim();
  // Obsidian puts quotes around a number in a property of the type "text".
  return /^-?\d+$/.test(text) ? Number(text) : text || undefined;
}
