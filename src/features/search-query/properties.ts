import { compareCodePoints } from "../../common/text.ts";
import type { Term } from "./parse.ts";

const COMPARISON = /^([<>])(=?)\s*(.+)$/;

export function isWhole({ pattern }: Term, text: string): boolean {
  pattern.lastIndex = 0;
  return pattern.exec(text)?.[0].length === text.length;
}

export function occursIn({ pattern }: Term, text: string): boolean {
  return text.search(pattern) !== -1;
}

/** Whether it can only match a value that has its text in it. */
export function isPlainValue({ text }: Term): boolean {
  return text !== "null" && !COMPARISON.test(text);
}

/** A word may be a part of the value, and a phrase must be all of it. `texts` are its items, or null if it is empty. */
export function matchesValue(term: Term, texts: string[] | null): boolean {
  if (term.kind === "word" && term.text === "null") return texts === null;
  const comparison = term.kind === "pattern" ? null : COMPARISON.exec(term.text);
  return (texts ?? []).some((text) => {
    if (!comparison) return term.kind === "phrase" ? isWhole(term, text) : occursIn(term, text);
    const order = orderOf(text, comparison[3]!);
    return order === 0 ? comparison[2] === "=" : comparison[1] === "<" ? order < 0 : order > 0;
  });
}

/** By number if the limit is one, else by letters, which also suits dates. NaN if they cannot be compared. */
function orderOf(text: string, limit: string): number {
  if (text === "") return NaN;
  return Number.isNaN(Number(limit)) ? compareCodePoints(text, limit) : Number(text) - Number(limit);
}
