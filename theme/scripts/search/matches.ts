import { fold, isUnspaced, prefixesOf } from "../../../src/search/words.ts";
import type { MarkedText } from "./messages.ts";

export interface Match {
  start: number;
  end: number;
  /** The word of the query, or the part of it, that matches here. */
  word: string;
}

/** ASCII in bulk, or else one character with its marks: the least that can be folded by itself. */
const PIECE = /[ -~]+(?![\p{M}ﾞﾟ])|[^][\p{M}\u1160-\u11ffﾞﾟ]*/gu;
const LAST_LETTER = /[\p{L}\p{N}]\p{M}*$/u;

/** Where the folded words start a word of the text, in order. A word of an unspaced script may stand anywhere. */
export function findMatches(text: string, words: readonly string[]): Match[] {
  const { folded, origins } = foldWithOrigins(text);
  const find = (word: string): Match[] => {
    const found: Match[] = [];
    for (let at = folded.indexOf(word); at !== -1; at = folded.indexOf(word, at + 1)) {
      if (!isUnspaced(word) && continuesWord(folded, at)) continue;
      let after = at + word.length;
      while (origins[after] === origins[after - 1]) after++;
      found.push({ start: origins[at]!, end: origins[after]!, word });
    }
    return found;
  };
  return words
    .flatMap((word) => {
      const whole = find(word);
      // The index also finds notes that have all the character pairs of a Chinese phrase, but not together.
      return whole.length > 0 ? whole : prefixesOf(word).flatMap(find);
    })
    .sort((a, b) => a.start - b.start);
}

/** The text from `from` to `to`, cut at the matches. */
export function markText(text: string, matches: readonly Match[], from = 0, to = text.length): MarkedText {
  const runs: MarkedText = [];
  let done = from;
  for (const match of matches) {
    const end = Math.min(match.end, to);
    if (end <= done || match.start >= to) continue;
    if (match.start <= done && runs.length > 0) runs[runs.length - 1] += text.slice(done, end);
    else runs.push(text.slice(done, Math.max(done, match.start)), text.slice(Math.max(done, match.start), end));
    done = end;
  }
  return [...runs, text.slice(done, to)];
}

/** Folding changes lengths, so each folded code unit, and the end, gets its offset in the text. */
function foldWithOrigins(text: string): { folded: string; origins: number[] } {
  let folded = "";
  const origins: number[] = [];
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    const plain = fold(piece);
    const keepsLength = plain.length === piece.length;
    for (let at = 0; at < plain.length; at++) origins.push(keepsLength ? index + at : index);
    folded += plain;
  }
  origins.push(text.length);
  return { folded, origins };
}

function continuesWord(folded: string, at: number): boolean {
  const before = LAST_LETTER.exec(folded.slice(Math.max(0, at - 4), at));
  return before !== null && !isUnspaced(before[0]);
}
