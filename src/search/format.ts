// The files of the index, as the build writes them and the browser reads them.
import { fold, isUnspaced, wordsOf } from "./words.ts";

/** Where in a note a term occurs, best first. These are FlexSearch's scores. */
export const RANK = { shortTitle: 0, title: 1, alias: 2, heading: 3, tag: 4, frequent: 5, text: 6 } as const;

/** Joins terms into a list. No term holds it. */
export const TERM_SEPARATOR = "|";

export const LAYOUT_FILE = "index.json";
export const PATHS_FILE = "paths.json";

/**
 * Each number is a power of two, so it stays the same while a vault grows a little. Every file that it implies exists.
 */
export interface Layout {
  /** A note's id is below this. Its later passages have the ids `id + ids`, `id + 2 * ids` and so on. */
  ids: number;
  shards: number;
  buckets: number;
}

/** Passage ids by rank. */
export type Postings = (number[] | null)[];
/** A part of the `map` that a FlexSearch `Index` exports. */
export type Shard = [term: string, postings: Postings][];
export type Paths = [id: number, path: string][];
export type Bucket = Record<number, Passage>;

/** Everything that a result shows. A long note has several passages, so that no result fetches much. */
export interface Passage {
  title: string;
  url: string;
  folder: string;
  text: string;
  /** The sections that reach into `text`. The first may have begun before it, at a negative offset. */
  sections: [offset: number, id: string, heading: string][];
}

/** The term for a title or alias as a whole. Punctuation doesn't count, unless it makes the name: `C++`, `C#`, `?`. */
export function nameTerm(name: string): string {
  const words = wordsOf(name);
  return `=${words.length > 0 ? words.join(" ") + name.replace(/[^+#]+/g, "") : fold(name).replaceAll(TERM_SEPARATOR, " ").trim()}`;
}

export function tagTerm(tag: string): string {
  return `#${fold(tag)
    .replaceAll(TERM_SEPARATOR, " ")
    .replace(/^#|\/$/g, "")}`;
}

/** Terms that start with the same two letters, or the same Chinese character, share a shard. */
export function shardOf(term: string, layout: Layout): number {
  if (term.startsWith("#")) return hashText(term) % layout.shards;
  // A name is in the shard of its first word, which a search for the name fetches anyway.
  const word = term.startsWith("=") ? term.slice(1, 3).replace(/[ +#].*/, "") : term;
  const key = isUnspaced(word) ? String.fromCodePoint(word.codePointAt(0)!) : word.slice(0, 2);
  return hashText(key) % layout.shards;
}

export function bucketOf(passageId: number, layout: Layout): number {
  return ((passageId % layout.ids) + Math.floor(passageId / layout.ids)) % layout.buckets;
}

export function shardFile(shard: number): string {
  return `terms-${shard}.json`;
}

export function bucketFile(bucket: number): string {
  return `text-${bucket}.json`;
}

/** FNV-1a, with a last mix so that the low bits depend on every character. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}
