import type { MarkdownIt, StateBlock } from "markdown-it";
import { matchLine } from "./block-lines.ts";

const NUMBER = /(\d{1,9})[.)][ \t]+\S/y;
/** How many tokens back to search for the previous item. */
const MAX_TOKENS_BACK = 200;

/**
 * CommonMark lets only `1.` start a list right below a line of text, since a sentence may wrap before a year. This rule
 * accepts another number too if it follows the previous number, precedes the next one, or starts a sublist.
 */
export function resumedLists(md: MarkdownIt): void {
  md.block.ruler.after("paragraph", "resumed_list", resumesList, { alt: ["paragraph"] });
}

function resumesList(state: StateBlock, line: number, endLine: number): boolean {
  const number = numberOn(state, line);
  if (number === undefined) return false;
  if (state.listIndent >= 0 && state.sCount[line]! > state.blkIndent) return true;
  if (line + 1 < endLine && numberOn(state, line + 1) === number + 1) return true;
  const before = String(number - 1);
  return state.tokens.slice(-MAX_TOKENS_BACK).some(({ type, info }) => type === "list_item_open" && info === before);
}

function numberOn(state: StateBlock, line: number): number | undefined {
  const digits = matchLine(state, line, NUMBER)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
