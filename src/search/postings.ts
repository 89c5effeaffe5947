import { shardOf, TERM_SEPARATOR } from "./format.ts";
import type { Layout, Postings, Shard } from "./format.ts";

/** Some terms of one passage, all of one rank. */
export type TermList = [terms: string, passageId: number, rank: number];

const SEPARATOR = TERM_SEPARATOR.charCodeAt(0);
/** The number of shards is a power of two below this, so a term's shard among these tells its shard among any. */
const ALL_SHARDS: Layout = { ids: 0, shards: 2 ** 20, buckets: 0 };
const hashByStart = new Map<number, number>();

/**
 * Sorts every mention of a term into its shard, and hashes each shard on the way. It cuts no term out of its list
 * until that shard is asked for, so a build pays little for the shards that an edit left alone.
 */
export class PostingTable {
  private readonly layout: Layout;
  private readonly lists: readonly TermList[];
  /** Where each list would start if all were joined. */
  private readonly offsets: Int32Array;
  /** Where each term would start in that text, shard by shard. */
  private readonly mentions: Int32Array;
  /** Where each shard starts in `mentions`. */
  private readonly starts: Int32Array;
  /** Two independent 32-bit hashes for each shard. */
  private readonly hashes: Int32Array;

  /** The lists of one note stand together. Only the first mention of a term in each note counts. */
  constructor(lists: readonly TermList[], layout: Layout) {
    this.layout = layout;
    this.lists = lists;
    this.hashes = new Int32Array(layout.shards * 2);
    const offsets = (this.offsets = new Int32Array(lists.length + 1));
    const found: number[] = [];
    lists.forEach((list, index) => {
      this.add(list, offsets[index]!, found);
      offsets[index + 1] = offsets[index]! + list[0].length;
    });

    // A counting sort, from the back, so that each shard's end moves to its start.
    const starts = (this.starts = new Int32Array(layout.shards + 1));
    for (let at = 0; at < found.length; at += 2) starts[found[at]!]!++;
    for (let shard = 1; shard <= layout.shards; shard++) starts[shard]! += starts[shard - 1]!;
    this.mentions = new Int32Array(found.length / 2);
    for (let at = found.length - 2; at >= 0; at -= 2) this.mentions[--starts[found[at]!]!] = found[at + 1]!;
  }

  /** Adds each term's shard and offset to `found`. */
  private add([terms, passageId, rank]: TermList, offset: number, found: number[]): void {
    const { hashes } = this;
    const place = ~(passageId * 8 + rank);
    for (let start = 0, end = 0; start < terms.length; start = ++end) {
      const shard = this.shardAt(terms, start);
      let first = mix(hashes[2 * shard]!, place, 0x9e3779b1);
      let second = mix(hashes[2 * shard + 1]!, place, 0x85ebca6b);
      for (let code; end < terms.length && (code = terms.charCodeAt(end)) !== SEPARATOR; end++) {
        first = mix(first, code, 0x9e3779b1);
        second = mix(second, code, 0x85ebca6b);
      }
      hashes[2 * shard] = first;
      hashes[2 * shard + 1] = second;
      found.push(shard, offset + start);
    }
  }

  /** Of all the mentions in a shard. */
  hashOf(shard: number): number {
    return (this.hashes[2 * shard]! >>> 11) * 2 ** 32 + (this.hashes[2 * shard + 1]! >>> 0);
  }

  /** In the order of the lists. */
  visit(shard: number, visit: (term: string, list: TermList) => void): void {
    const { mentions, offsets, starts, lists } = this;
    for (let at = starts[shard]!, list = 0; at < starts[shard + 1]!; at++) {
      while (offsets[list + 1]! <= mentions[at]!) list++;
      visit(termAt(lists[list]![0], mentions[at]! - offsets[list]!), lists[list]!);
    }
  }

  private shardAt(terms: string, start: number): number {
    // The shard of a word follows from its first two characters. That of a name or tag does not.
    const first = terms.charCodeAt(start);
    if (first === 0x3d || first === 0x23) return shardOf(termAt(terms, start), this.layout);
    const pair = (first << 16) | (start + 1 < terms.length ? terms.charCodeAt(start + 1) : 0);
    let hash = hashByStart.get(pair);
    if (hash === undefined) hashByStart.set(pair, (hash = shardOf(termAt(terms, start), ALL_SHARDS)));
    return hash % this.layout.shards;
  }
}

/** What adding every passage to a FlexSearch `Index` and exporting it would give for the terms of this shard. */
export function cutShard(tables: readonly PostingTable[], shard: number, { ids }: Layout): Shard {
  const found = new Map<string, { noteId: number; postings: Postings }>();
  const add = (term: string, [, passageId, rank]: TermList): void => {
    const noteId = passageId % ids;
    let entry = found.get(term);
    if (entry?.noteId === noteId) return;
    if (!entry) found.set(term, (entry = { noteId, postings: [] }));
    entry.noteId = noteId;
    // `JSON.stringify` is much slower on an array with holes.
    while (entry.postings.length <= rank) entry.postings.push(null);
    (entry.postings[rank] ??= []).push(passageId);
  };
  for (const table of tables) table.visit(shard, add);
  // Sorted, a shard stays the same when words only move about in a note.
  return [...found.keys()].sort().map((term) => [term, found.get(term)!.postings]);
}

function termAt(terms: string, start: number): string {
  const end = terms.indexOf(TERM_SEPARATOR, start);
  return terms.slice(start, end === -1 ? undefined : end);
}

function mix(hash: number, value: number, multiplier: number): number {
  const product = Math.imul(hash ^ value, multiplier);
  return product ^ (product >>> 15);
}
