import { compareCodePoints, foldName } from "../../common/text.ts";
import type { Config } from "../../config/config.ts";
import { folderOf, nameOf, stemOf, toVaultPath } from "../../vault/paths.ts";
import { findProperty } from "../../vault/properties/known.ts";
import { visibleText } from "../properties.ts";
import type { Entry, ListedNote, SiteUrl } from "../types.ts";
import { parsePermalink } from "../urls/permalink.ts";
import { UrlSpace } from "../urls/url-space.ts";

type Key = string | number | undefined;
type CollectionSettings = Config["collections"][string];

interface Order {
  sort: string;
  reverse: boolean;
  /** Set for a collection's order, in which a subfolder sorts where its first note would. */
  ofCollection?: true;
}

type CompareNames = (a: string, b: string) => number;

/** Orders names as a reader would: "Bed 2" before "Bed 10", by the site's language and never the machine's. */
export function nameOrder(language: string): CompareNames {
  return new Intl.Collator([language, "en"], { numeric: true }).compare;
}

/** Pinned entries first, then folders, then the rest by the configured key. An entry without that key comes last. */
export function sortEntries(path: string, entries: Entry[], config: Config, compareNames: CompareNames): Entry[] {
  return sortBy(entries, orderIn(path, config), compareNames);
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

/** The URL that a collection's listing asks for. Undefined if its `url` setting is invalid. */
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
    ([name, settings]) =>
      collectionUrl(name, settings) === url && (isHere(settings) || (settings.folder === undefined && path !== "")),
  );
  return (listed ??
    all.find(([, settings]) => isHere(settings) && settings.tag === undefined && settings.filter === undefined))?.[1];
}

function folderSettings(path: string, { folders }: Config["nav"]): Config["nav"]["folders"][string] | undefined {
  return Object.entries(folders).find(([typed]) => namesFolder(typed, path))?.[1];
}

function orderIn(path: string, config: Config): Order {
  const collection = collectionIn(path, config);
  if (collection) return collectionOrder(collection, config.nav);
  const settings = folderSettings(path, config.nav);
  const above: Order = path === "" ? config.nav : orderIn(folderOf(path), config);
  if (settings?.sort !== undefined) return { sort: settings.sort, reverse: settings.reverse ?? false };
  return settings?.reverse === undefined ? above : { ...above, reverse: settings.reverse };
}

function keyOrder({ reverse }: Order, compareNames: CompareNames): (a: Key, b: Key) => number {
  return (a, b) => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
    return (reverse ? -1 : 1) * (typeof a === "number" ? a - (b as number) : compareNames(a, b as string));
  };
}

export function sortBy<Sorted extends Entry>(
  entries: readonly Sorted[],
  order: Order,
  compareNames: CompareNames,
): Sorted[] {
  const compareKeys = keyOrder(order, compareNames);
  const sortKeyOf = (entry: Entry): Key =>
    order.ofCollection && entry.kind === "folder" && entry.entries.length > 0
      ? entry.entries.map(sortKeyOf).reduce((first, key) => (compareKeys(key, first) < 0 ? key : first))
      : sortKey(entry, order.sort);
  return entries
    .map((entry) => ({
      entry,
      path: entry.path,
      name: plainName(entry),
      leads: Number(entry.kind === "folder" && !order.ofCollection),
      pin: noteOf(entry)?.order ?? Number.MAX_VALUE,
      key: order.sort === "name" ? undefined : sortKeyOf(entry),
    }))
    .sort(
      (a, b) =>
        a.pin - b.pin ||
        b.leads - a.leads ||
        compareKeys(a.key, b.key) ||
        compareKeys(a.name, b.name) ||
        compareCodePoints(a.path, b.path),
    )
    .map(({ entry }) => entry);
}

/** The name without an extension. A folder's own note has the folder's name, and not "index". */
export function plainName(entry: Entry): string {
  const folder = entry.kind === "folder" ? entry : entry.kind === "attachment" ? undefined : entry.introduces;
  return folder?.parent ? nameOf(folder.path) : stemOf(entry.path);
}

export function noteOf(entry: Entry): ListedNote | undefined {
  return entry.kind === "folder" ? entry.note : entry.kind === "attachment" ? undefined : entry;
}

function sortKey(entry: Entry, typed: string): Key {
  const sort = typed.toLowerCase();
  const note = noteOf(entry);
  if (sort === "name") return plainName(entry);
  if (sort === "title") return entry.kind === "attachment" ? stemOf(entry.path) : entry.title;
  if (sort === "date" || sort === "created") return note?.created?.time;
  if (sort === "modified" || sort === "updated") return note?.modified?.time;
  const value = note && findProperty(note.properties, typed)?.value;
  if (typeof value === "number" || value === undefined) return value;
  const text = visibleText(String(value)).trim();
  // Obsidian puts quotes around a number in a property of the type "text".
  return /^-?\d+$/.test(text) ? Number(text) : text || undefined;
}
