import type { MarkdownIt, StateBlock } from "markdown-it";
import { pushParagraph, textOfLine } from "./block-lines.ts";
import { findDisplayDelimiter } from "./math.ts";

const CODE_OR_FORMULA = /\\.|(`+)[^`]*\1|\$\$|\$[^\s$][^$]*(?<=\S)\$(?!\d)/g;

/** Keeps a paragraph whole while a `$$` is open in it, since a formula's lines can look like lists or headings. */
export function mathParagraphs(md: MarkdownIt): void {
  md.block.ruler.before("lheading", "math_paragraph", readParagraph);
}

function readParagraph(state: StateBlock, startLine: number, endLine: number): boolean {
  state.env.hasDisplayMath ??= state.src.includes("$$");
  if (!state.env.hasDisplayMath) return false;
  const { parentType } = state;
  state.parentType = "paragraph";
  let spansLines = false;
  let line = startLine;
  do {
    const last = lastLineOfFormulas(state, line, endLine);
    spansLines ||= last > line;
    line = last + 1;
  } while (line < endLine && !state.isEmpty(line) && !isUnderline(state, line) && !startsBlock(state, line, endLine));
  state.parentType = parentType;
  if (spansLines) pushParagraph(state, startLine, line);
  return spansLines;
}

/** The line on which the formulas that start on this line have all ended. */
function lastLineOfFormulas(state: StateBlock, firstLine: number, endLine: number): number {
  let line = firstLine;
  let text = textOfLine(state, line);
  for (let opener = unclosedOpener(text); opener !== -1; opener = unclosedOpener(text)) {
    // A `$$` in the middle of prose may be a stray one, so it doesn't reach past a blank line.
    const deliberate = text.slice(0, opener).trim() === "" || /^\s*(?:\\begin\b.*)?$/.test(text.slice(opener + 2));
    let next = line + 1;
    let closer = -1;
    for (; next < endLine; next++) {
      if (leavesFormula(state, next, endLine, deliberate)) return line;
      closer = findDisplayDelimiter(state.src, state.bMarks[next]!, state.eMarks[next]!);
      if (closer !== -1) break;
    }
    if (closer === -1) return line;
    line = next;
    text = state.src.slice(closer + 2, state.eMarks[line]);
  }
  return line;
}

function leavesFormula(state: StateBlock, line: number, endLine: number, deliberate: boolean): boolean {
  if (state.isEmpty(line)) return !deliberate;
  const text = textOfLine(state, line);
  // In TeX, `~~~` is three spaces.
  if (/^(?:```|~{3,}[a-z]*\s*$)/.test(text) || (state.isEmpty(line - 1) && /^#{1,6} /.test(text))) return true;
  const outdented = state.sCount[line]! >= 0 && state.sCount[line]! < state.blkIndent;
  return outdented && !deliberate && startsBlock(state, line, endLine);
}

function unclosedOpener(text: string): number {
  if (!text.includes("$$")) return -1;
  CODE_OR_FORMULA.lastIndex = 0;
  for (let match = CODE_OR_FORMULA.exec(text); match; match = CODE_OR_FORMULA.exec(text)) {
    if (match[0] !== "$$") continue;
    const closer = findDisplayDelimiter(text, match.index + 2, text.length);
    if (closer === -1) return match.index;
    CODE_OR_FORMULA.lastIndex = closer + 2;
  }
  return -1;
}

function startsBlock(state: StateBlock, line: number, endLine: number): boolean {
  if (state.sCount[line]! < 0 || state.sCount[line]! - state.blkIndent > 3) return false;
  return state.md.block.ruler.getRules("paragraph").some((rule) => rule(state, line, endLine, true));
}

function isUnderline(state: StateBlock, line: number): boolean {
  return /^(?:=+|-+)\s*$/.test(textOfLine(state, line));
}
