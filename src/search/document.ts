import { nameTerm, RANK, tagTerm, TERM_SEPARATOR } from "./format.ts";
import type { Passage } from "./format.ts";
import type { BodyTerms, SearchBody } from "./terms.ts";
import { termsOf } from "./words.ts";

export interface SearchDocument {
  body: SearchBody;
  /** The path in the vault. */
  path: string;
  /** Percent-encoded and relative to the site's root. Empty for the home page. */
  url: string;
  title: string;
  aliases: readonly string[];
  tags: readonly string[];
  terms: BodyTerms;
}

/** A word says more about a title of at most this many terms than about a longer one. */
const SHORT_TITLE_TERMS = 3;

/** Passes a note's terms to `visit` in joined lists, best rank first. */
export function visitTerms(
  document: Pick<SearchDocument, "title" | "aliases" | "tags" | "terms">,
  visitList: (terms: string, rank: number, passage: number) => void,
): void {
  const visit = (terms: string[], rank: number): void => visitList(terms.join(TERM_SEPARATOR), rank, 0);
  const title = termsOf(document.title);
  const titleRank = title.length <= SHORT_TITLE_TERMS ? RANK.shortTitle : RANK.title;
  const visitBody = (list: 1 | 2 | 3, rank: number): void =>
    document.terms.forEach((terms, passage) => {
      if (terms[list]) visitList(terms[list], rank, passage);
    });

  visit([nameTerm(document.title), ...title], titleRank);
  for (const alias of document.aliases)
    if (alias !== document.title) visit([nameTerm(alias), ...termsOf(alias)], RANK.alias);
  // One letter is too short a prefix for a shard, so titles are also listed under the initials of their words.
  visit(title.map(initialOf), RANK.alias);
  visitBody(1, RANK.heading);
  for (const tag of document.tags) visit([...withParents(tag).map(tagTerm), ...termsOf(tag)], RANK.tag);
  visitBody(2, RANK.frequent);
  visitBody(3, RANK.text);
}

export function passageOf(
  { path, url, title, body: { text, headings }, terms }: Omit<SearchDocument, "aliases" | "tags">,
  passage: number,
): Passage {
  const folder = path.slice(0, Math.max(0, path.lastIndexOf("/")));
  const [start, end] = [terms[passage - 1]?.[0] ?? 0, terms[passage]![0]];
  const next = firstHeadingFrom(headings, start);
  const first = headings[next]?.offset === start ? next : Math.max(0, next - 1);
  const sections: Passage["sections"] = headings
    .slice(first, firstHeadingFrom(headings, end))
    .map((heading) => [heading.offset - start, heading.id, heading.text]);
  return { title, url, folder, text: text.slice(start, end), sections };
}

function firstHeadingFrom(headings: SearchBody["headings"], offset: number): number {
  let [low, high] = [0, headings.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (headings[middle]!.offset < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

function initialOf(term: string): string {
  return String.fromCodePoint(term.codePointAt(0)!);
}

function withParents(tag: string): string[] {
  return tag.split("/").map((_, at, segments) => segments.slice(0, at + 1).join("/"));
}
