import type { Passage } from "../../../src/search/format.ts";
import { isUnspaced } from "../../../src/search/words.ts";
import { findMatches, markText } from "./matches.ts";
import type { Match } from "./matches.ts";
import type { MarkedText, SearchResult } from "./messages.ts";

const SNIPPET_LENGTH = 180;
/** Short enough that the match is still within the two lines that a phone shows. */
const LEAD_LENGTH = 36;
/** List items and table cells would read as one sentence without a sign between them. */
const BARE_LINE_END = /(?<![\s.,:;!?。，：；！？])\s*\n\s*/g;

type Section = Passage["sections"][number];

export function resultFor(passage: Passage, words: readonly string[]): SearchResult {
  const { title, url, folder, text, sections } = passage;
  const inTitle = findMatches(title, words);
  const inText = findMatches(text, words);
  const stillSought = words.filter((word) => !inTitle.some((match) => match.word === word));
  // If the query matches the title, the result leads to the top of the note.
  const best = stillSought.length > 0 ? bestMatch(inText, stillSought, sections) : undefined;
  const section = best && sections.findLast(([offset]) => offset <= best.start);
  const opening = text.startsWith(`${title}\n`) ? title.length + 1 : 0;
  const earliest = section ? Math.max(0, headingEnd(section) + 1) : opening;
  const heading = section && section[2] !== title ? section[2] : "";
  return {
    url: section ? `${url}#${encodeURIComponent(section[1])}` : url,
    title: markText(title, inTitle),
    folder,
    section: markText(heading, findMatches(heading, words)),
    snippet: snippetAround(text, inText, best, earliest),
  };
}

/** The first match with the most of the sought words close behind it in its section. A heading wins a tie. */
function bestMatch(matches: Match[], sought: readonly string[], sections: Section[]): Match | undefined {
  const wanted = matches.filter((match) => sought.some((word) => word.includes(match.word)));
  let best: Match | undefined;
  let most = 0;
  wanted.forEach((match, at) => {
    const section = sections.findLast(([offset]) => offset <= match.start);
    const sectionEnd = sections.find(([offset]) => offset > match.start)?.[0] ?? Infinity;
    const reach = Math.min(sectionEnd, match.start + SNIPPET_LENGTH - LEAD_LENGTH);
    const near = new Set<string>();
    for (let next = at; next < wanted.length && wanted[next]!.start < reach; next++) near.add(wanted[next]!.word);
    const merit = near.size + (section && match.start < headingEnd(section) ? 0.5 : 0);
    if (merit > most) [best, most] = [match, merit];
  });
  return best;
}

function headingEnd([offset, , heading]: Section): number {
  return offset + heading.length;
}

function snippetAround(text: string, matches: Match[], best: Match | undefined, earliest: number): MarkedText {
  let from = Math.min(earliest, text.length);
  if (best && best.start > from) {
    const lead = isUnspaced(best.word) ? LEAD_LENGTH / 2 : LEAD_LENGTH;
    from = Math.max(from, text.lastIndexOf("\n", best.start) + 1);
    if (best.start - from > lead) from = cutBetween(text, best.start - lead, best.start);
  }
  const limit = from + SNIPPET_LENGTH;
  const to = limit >= text.length ? text.length : cutBetween(text, limit, limit + LEAD_LENGTH);
  const runs = markText(text, matches, from, to);
  if (from > 0 && from < to && text[from - 1] !== "\n") runs[0] = `…${runs[0]}`;
  runs.push(runs.pop()!.trimEnd() + (to < text.length && text[to - 1] !== "\n" ? "…" : ""));
  return runs.map((run) => run.replace(BARE_LINE_END, " · "));
}

/** After the first space in the range, or else at its start, but never inside a character. */
function cutBetween(text: string, from: number, to: number): number {
  const space = text.slice(from, to).search(/\s/);
  if (space !== -1) return from + space + 1;
  return /[\udc00-\udfff]/.test(text.charAt(from)) ? from + 1 : from;
}
