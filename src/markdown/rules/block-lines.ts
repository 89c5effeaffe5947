import type { StateBlock } from "markdown-it";

/** A line without its indent, and without the markers of the quotes and lists around it. */
export function textOfLine({ src, bMarks, tShift, eMarks }: StateBlock, line: number): string {
  return src.slice(bMarks[line]! + tShift[line]!, eMarks[line]);
}

/** Tries a sticky pattern where a line's text starts. */
export function matchLine({ src, bMarks, tShift }: StateBlock, line: number, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = bMarks[line]! + tShift[line]!;
  return pattern.exec(src);
}

/** Makes one paragraph of the lines before `end`, and goes on from there. */
export function pushParagraph(state: StateBlock, start: number, end: number): void {
  state.push("paragraph_open", "p", 1).map = [start, end];
  const inline = state.push("inline", "", 0);
  inline.content = state.getLines(start, end, state.blkIndent, false).trim();
  inline.map = [start, end];
  inline.children = [];
  state.push("paragraph_close", "p", -1);
  state.line = end;
}
