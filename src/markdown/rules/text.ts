import type { MarkdownIt, StateInline } from "markdown-it";

/** Up to the next sign at which markdown-it lets another rule start. */
const PLAIN_TEXT = /[^\n!#$%&*+\-:<=>@[\\\]^_`{}~]+/y;

/** Does what markdown-it's own rule for plain text does, without a call for each character. */
export function textRuns(md: MarkdownIt): void {
  md.inline.ruler.at("text", readText);
}

function readText(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  PLAIN_TEXT.lastIndex = pos;
  if (pos >= posMax || !PLAIN_TEXT.test(src)) return false;
  state.pos = Math.min(PLAIN_TEXT.lastIndex, posMax);
  if (!silent) state.pending += src.slice(pos, state.pos);
  return true;
}
