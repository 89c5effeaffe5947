import { shardOf, TERM_SEPARATOR } from "./format.ts";
import type { Layout, Postings, Shard } from "./format.ts";

/** Some terms of one passage, all of one rank. */
interface TermList {
  terms: string;
  noteId: number;
  passageId: number;
  rank: number;
}

const SEPARATOR = TERM_SEPARATOR.charCodeAt(0);

/**
 * Sorts every mention of a term into its shard, and hashes each shard on the way. It cuts no term out of its list
 * until that shard is asked for, so a build pays little for the shards that an edit left alone.
 */
export class PostingTable {
  private readonly layout: Layout;
  private readonly lists: TermList[] = [];
  /** Triples: the index of a list, where the term starts in it, and the shard's previous mention. */
  private mentions = new Int32Array(3 * 4096);
  private mentionsEnd = 3;
  /** For each shard, its latest mention, or 0. */
  private readonly latest: Int32Array;
  /** Two independent 32-bit hashes for each shard. */
  private readonly hashes: Int32Array;
  private readonly shardByStart = new Map<number, number>();

  constructor(layout: Layout) {
    this.layout = layout;
    this.latest = new Int32Array(layout.shards);
    this.hashes = new Int32Array(layout.shards * 2);
  }

  /** Notes come one after another. Only the first mention of a term in each counts. */
  add(terms: string, noteId: number, passageId: number, rank: number): void {
    const list = this.lists.push({ terms, noteId, passageId, rank }) - 1;
    if (this.mentionsEnd + 3 * terms.length > this.mentions.length) {
      const grown = new Int32Array(4 * this.mentions.length + 3 * terms.length);
      grown.set(this.mentions);
      this.mentions = grown;
    }
    const { hashes, mentions, latest } = this;
    for (let start = 0, end = 0; start < terms.length; start = ++end) {
      const shard = this.shardAt(terms, start);
      let first = mix(hashes[2 * shard]!, ~(passageId * 8 + rank), 0x9e3779b1);
      let second = mix(hashes[2 * shard + 1]!, ~(passageId * 8 + rank), 0x85ebca6b);
      for (let code; end < terms.length && (code = terms.charCodeAt(end)) !== SEPARATOR; end++) {
        first = mix(first, code, 0x9e3779b1);
        second = mix(second, code, 0x85ebca6b);
      }
      hashes[2 * shard] = first;
      hashes[2 * shard + 1] = second;
      const mention = this.mentionsEnd;
      mentions[mention] = list;
      mentions[mention + 1] = start;
      mentions[mention + 2] = latest[shard]!;
      latest[shard] = mention;
      this.mentionsEnd += 3;
    }
  }

  /** Of all the mentions in a shard. */
  hashOf(shard: number): string {
    return [this.layout.ids, ...this.hashes.subarray(2 * shard, 2 * shard + 2)].join();
  }

  /** What adding every passage to a FlexSearch `Index` and exporting it would give for the terms of this shard. */
  shard(shard: number): Shard {
    const found = new Map<string, { noteId: number; postings: Postings }>();
    const { mentions } = this;
    const backwards: number[] = [];
    for (let at = this.latest[shard]!; at !== 0; at = mentions[at + 2]!) backwards.push(at);
    for (const at of backwards.reverse()) {
      const { terms, noteId, passageId, rank } = this.lists[mentions[at]!]!;
      const term = termAt(terms, mentions[at + 1]!);
      let entry = found.get(term);
      if (entry?.noteId === noteId) continue;
      if (!entry) found.set(term, (entry = { noteId, postings: [] }));
      entry.noteId = noteId;
      // `JSON.stringify` is much slower on an array with holes.
      while (entry.postings.length <= rank) entry.postings.push(null);
      (entry.postings[rank] ??= []).push(passageId);
    }
    // Sorted, a shard stays the same when words only move about in a note.
    return [...found.keys()].sort().map((term) => [term, found.get(term)!.postings]);
  }

  private shardAt(terms: string, start: number): number {
    // The shard of a word follows from its first two characters. That of a name or tag does not.
    const first = terms.charCodeAt(start);
    if (first === 0x3d || first === 0x23) return shardOf(termAt(terms, start), this.layout);
    const pair = (first << 16) | (start + 1 < terms.length ? terms.charCodeAt(start + 1) : 0);
    let shard = this.shardByStart.get(pair);
    if (shard === undefined) this.shardByStart.set(pair, (shard = shardOf(termAt(terms, start), this.layout)));
    return shard;
  }
}

function termAt(terms: string, start: number): string {
  const end = terms.indexOf(TERM_SEPARATOR, start);
  return terms.slice(start, end === -1 ? undefined : end);
}

function mix(hash: number, value: number, multiplier: number): number {
  const product = Math.imul(hash ^ value, multiplier);
  return product ^ (product >>> 15);
}
