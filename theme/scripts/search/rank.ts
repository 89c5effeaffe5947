import { Index } from "flexsearch";
import { RANK } from "../../../src/search/format.ts";
import type { Postings } from "../../../src/search/format.ts";
import { fold, isUnspaced, prefixesOf } from "../../../src/search/words.ts";
import type { Query } from "./query.ts";
import type { Store } from "./store.ts";

interface Hit {
  /** Lower is better. Each rank has two scores: for the whole word, and for the start of a longer one. */
  score: number;
  passageId: number;
}

/** The notes that meet one part of a query, by id. */
type Hits = Map<number, Hit>;

const SCORES = 2 * (RANK.text + 1);
/** A pasted paragraph would otherwise fetch most of the index. */
const MAX_PREFIXES = 24;

/** For each note that matches, best first, the id of the passage to show. */
export async function rankPassages(query: Query, store: Store): Promise<number[]> {
  const prefixes = [...new Set(query.words.flatMap(prefixesOf))].slice(0, MAX_PREFIXES);
  const [named, words, filters] = await Promise.all([
    query.name === "=" ? (new Map() as Hits) : termHits(query.name, store),
    Promise.all(prefixes.map((prefix) => termHits(prefix, store, isPrefix(prefix)))),
    Promise.all([
      ...query.tags.map((tag) => termHits(tag, store)),
      ...query.paths.map((path) => pathHits(path, store)),
    ]),
  ]);
  // A title may have no word at all, only an emoji.
  const wanted = words.length === 0 && query.name !== "=" ? [named] : words;
  return intersect([...wanted, ...filters])
    .map((id) => {
      const hits = wanted.map((part) => part.get(id)!);
      const name = named.get(id);
      const score = hits.reduce((sum, hit) => sum + hit.score, 0);
      if (name && name.score < 2 * RANK.alias) return { score: -1, passageId: id };
      return name ? { score: score - 0.5, passageId: id } : { score, passageId: passageToShow(id, hits) };
    })
    .sort((a, b) => a.score - b.score)
    .map((hit) => hit.passageId);
}

/** The words that start with one letter are spread over many shards. */
function isPrefix(term: string): boolean {
  return term.length > 1 || isUnspaced(term);
}

/** Merges the postings of a term and, if asked, of the terms that start with it. */
async function termHits(sought: string, store: Store, asPrefix = false): Promise<Hits> {
  const [layout, shard] = await Promise.all([store.layout(), store.shard(sought)]);
  const hits: Hits = new Map();
  for (const [term, postings] of shard) {
    if (asPrefix ? !term.startsWith(sought) : term !== sought) continue;
    postings.forEach((passageIds, rank) => {
      const score = 2 * rank + (term === sought ? 0 : 1);
      for (const passageId of passageIds ?? []) {
        const id = passageId % layout.ids;
        if (score < (hits.get(id)?.score ?? Infinity)) hits.set(id, { score, passageId });
      }
    });
  }
  return hits;
}

async function pathHits(part: string, store: Store): Promise<Hits> {
  const paths = (await store.paths()).filter(([, path]) => `/${fold(path)}`.includes(part));
  return new Map(paths.map(([id]) => [id, { score: 0, passageId: id }]));
}

/** The notes that meet every part. Each part goes into FlexSearch as one term, named by its position. */
function intersect(parts: Hits[]): number[] {
  if (parts.length === 0) return [];
  const index = new Index({ tokenize: "strict", resolution: SCORES, encode: (text: string) => text.split(" ") });
  const map = parts.map((hits, at) => {
    const postings: Postings = [];
    for (const [id, { score }] of hits) (postings[score] ??= []).push(id);
    return [String(at), postings];
  });
  index.import("1.map", JSON.stringify(map));
  return index.search(parts.map((_, at) => at).join(" "), { limit: parts[0]!.size + 1 }) as number[];
}

/** The index knows where each word first occurs. No passage before the last of those can hold all the words. */
function passageToShow(id: number, hits: Hit[]): number {
  return Math.max(id, ...hits.map((hit) => hit.passageId));
}
