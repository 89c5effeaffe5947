import type { MarkdownIt, StateBlock, StateCore } from "markdown-it";

const CUT_WIKILINK = /\[\[[^\]]*$/;
/** Up to a pipe that is neither escaped nor in a wikilink. */
const CELL = /((?:\[\[[^[\]]{1,500}\]\]|\\\||[^|])*)(?:\||$)/g;

/** Puts each table in a box that can scroll, so that a wide one doesn't widen the page. */
export function tables(md: MarkdownIt): void {
  // markdown-it ends a table with the rules that can end a quote, so this rule joins that group.
  md.block.ruler.after("paragraph", "table_end", endsTable, { alt: ["blockquote"] });
  md.core.ruler.after("block", "table_wikilink", mendWikilinks);
  md.renderer.rules.table_open = (tokens, index) =>
    `<div${md.renderer.renderAttrs(tokens[index]!)} class="table-wrapper"><table>\n`;
  md.renderer.rules.table_close = () => "</table></div>\n";
}

/** In Obsidian, a line without a pipe ends the table. */
function endsTable(state: StateBlock, line: number): boolean {
  return state.parentType === "table" && !state.src.slice(state.bMarks[line], state.eMarks[line]).includes("|");
}

/** The pipe of `[[Note|label]]` should be escaped in a table. Where it isn't, the row would lose its last cell. */
function mendWikilinks({ src, tokens }: StateCore): void {
  let lines: string[] | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const row = tokens[index]!;
    if (row.type !== "tr_open") continue;
    const cells = [];
    for (; tokens[index + 1]!.type === "td_open"; index += 3) cells.push(tokens[index + 2]!);
    if (!cells.some(({ content }) => content.includes("[[") && CUT_WIKILINK.test(content.slice(-500)))) continue;
    const line = (lines ??= src.split("\n"))[row.map![0]]!.replace(/^[\s>]*\|?/, "");
    const texts = Array.from(line.matchAll(CELL), (match) => match[1]!.replaceAll("\\|", "|").trim());
    cells.forEach((cell, column) => (cell.content = texts[column] ?? ""));
  }
}
