import { memoize } from "../common/memoize.ts";
import { TERM_SEPARATOR } from "./format.ts";
import { termsOf } from "./words.ts";

export interface SearchBody {
  /** A line for each block. */
  text: string;
  /** In order, each with its offset in `text`. */
  headings: readonly { text: string; id: string; offset: number }[];
}

/** Where a passage ends in the text, and its terms by rank, joined by `TERM_SEPARATOR`. A term is listed once in a note. */
export type PassageTerms = [end: number, heading: string, frequent: string, text: string];
export type BodyTerms = PassageTerms[];

const MAX_PASSAGE_LENGTH = 6000;
/** A note that uses a word this often is likely to be about it. */
const FREQUENT_USES = 4;

const termsOfHeading = memoize(termsOf);

/** The costly half of indexing a note. It depends on the body alone, so it can be cached with it. */
export function bodyTerms(body: SearchBody): BodyTerms {
  const ends = passageEnds(body);
  const found = new Map<string, { passage: number; uses: number; inHeading: boolean }>();
  let headingPassage = 0;
  for (const heading of body.headings) {
    while (headingPassage < ends.length - 1 && heading.offset >= ends[headingPassage]!) headingPassage++;
    for (const term of termsOfHeading(heading.text)) {
      if (!found.has(term)) found.set(term, { passage: headingPassage, uses: 0, inHeading: true });
    }
  }
  ends.forEach((end, passage) => {
    for (const term of termsOf(body.text.slice(ends[passage - 1] ?? 0, end))) {
      const known = found.get(term);
      if (known) known.uses++;
      else found.set(term, { passage, uses: 1, inHeading: false });
    }
  });

  const lists = ends.map((): [string[], string[], string[]] => [[], [], []]);
  found.forEach(({ passage, uses, inHeading }, term) => {
    lists[passage]![inHeading ? 0 : uses >= FREQUENT_USES ? 1 : 2].push(term);
  });
  return lists.map(([heading, frequent, text], at) => [
    ends[at]!,
    heading.join(TERM_SEPARATOR),
    frequent.join(TERM_SEPARATOR),
    text.join(TERM_SEPARATOR),
  ]);
}

/** Cuts before a heading where it can, because that cut survives most edits, and so do the passages after it. */
function passageEnds({ text, headings }: SearchBody): number[] {
  const ends: number[] = [];
  let start = 0;
  let next = 0;
  while (text.length - start > MAX_PASSAGE_LENGTH) {
    const limit = start + MAX_PASSAGE_LENGTH;
    const earliest = start + MAX_PASSAGE_LENGTH / 2;
    while ((headings[next]?.offset ?? Infinity) <= limit) next++;
    const heading = headings[next - 1]?.offset ?? 0;
    start = heading > earliest ? heading : earliest + lastBreak(text.slice(earliest, limit));
    ends.push(start);
  }
  return [...ends, text.length];
}

function lastBreak(text: string): number {
  for (const separator of ["\n", "。", " "]) {
    const at = text.lastIndexOf(separator);
    if (at !== -1) return at + 1;
  }
  return /[\ud800-\udbff]$/.test(text) ? text.length - 1 : text.length;
}
