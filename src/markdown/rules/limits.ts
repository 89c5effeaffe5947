import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";
import { pushParagraph } from "./block-lines.ts";

/** Below markdown-it's own limit of 100, at which it drops the rest of the note. */
const MAX_BLOCK_DEPTH = 90;
const OPENING_BRACKET = 0x5b;

/** Keeps extreme input cheap to parse, and its text on the page. */
export function limits(md: MarkdownIt): void {
  md.block.ruler.before("table", "too_deep", readDeepLine);
  md.inline.ruler.after("text", "unclosed_bracket", skipUnclosedBracket);
}

function readDeepLine(state: StateBlock, line: number): boolean {
  if (state.level < MAX_BLOCK_DEPTH) return false;
  pushParagraph(state, line, line + 1);
  return true;
}

/** Without this, each `[`, `![` and `^[` looks for its end a hundred levels deep. */
function skipUnclosedBracket(state: StateInline & { lastBracket?: number }, silent: boolean): boolean {
  const { src, pos } = state;
  const opens =
    src.charCodeAt(pos) === OPENING_BRACKET ||
    (src.charCodeAt(pos + 1) === OPENING_BRACKET && (src[pos] === "!" || src[pos] === "^"));
  if (!opens || pos < (state.lastBracket ??= src.lastIndexOf("]"))) return false;
  if (!silent) state.pending += src[pos];
  state.pos++;
  return true;
}
