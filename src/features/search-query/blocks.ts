import { unescapeHtml } from "../../common/html.ts";
import type { Body, Piece } from "../../markdown/compiled.ts";
import { PHRASING } from "../../markdown/html/elements.ts";

/** A paragraph, list item, heading, table row or code block, as a reader sees it. */
export interface Block {
  text: string;
  /** Its index in `sectionsOf`. */
  section: number;
  /** What stands between a task's brackets. */
  taskMark?: string;
}

const TAG_OR_TEXT = /<(\/?)([\w-]*)[^>]*>|([^<]+)/g;
const WITHIN_BLOCK: Record<string, string> = { br: "\n", td: " ", th: " ", img: "", input: "" };
/** Marks the tag of a heading that starts a section. Compiled HTML has no control characters. */
const SECTION_START = "\x01";

/** The text before the first heading, and then that of each heading with what follows it. */
export function sectionsOf({ text, headings }: Body): string[] {
  const starts = [0, ...headings.filter(({ nested }) => !nested).map(({ offset }) => offset)];
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

/** Read off the compiled HTML, because a body's plain text doesn't tell a line break from the end of a block. */
export function blocksOf(body: Body): Block[] {
  const sectionIds = new Set(body.headings.filter(({ nested }) => !nested).map(({ id }) => id));
  const flatten = (piece: Piece, index: number, siblings: Piece[]): string => {
    if (typeof piece === "string") return piece;
    if (piece.kind === "link") return `<a>${piece.label.map(flatten).join("")}</a>`;
    if (piece.kind === "tag") return `#${piece.name}`;
    if (piece.kind === "id") return sectionIds.has(piece.id) ? SECTION_START : "";
    // Of what is opaque, only a code block is text: a formula, a style or a script is not.
    const after = siblings[index + 1];
    return piece.kind === "opaque" && typeof after === "string" && after.startsWith("</code></pre>") ? piece.html : "";
  };
  const html = [body.pieces, ...body.footnotes].flat().map(flatten).join("");

  const blocks: Block[] = [];
  let block: Block = { text: "", section: 0 };
  const endBlock = (): void => {
    const text = block.text.trim().replace(/ *\n\s*/g, "\n");
    if (text) blocks.push({ ...block, text });
    // A task's mark waits for the paragraph inside its item.
    block = { text: "", section: block.section, taskMark: text ? undefined : block.taskMark };
  };
  for (const [found, slash, name, text] of html.matchAll(TAG_OR_TEXT)) {
    if (text !== undefined) block.text += unescapeHtml(text);
    else if (Object.hasOwn(WITHIN_BLOCK, name!)) block.text += WITHIN_BLOCK[name!];
    else if (!PHRASING.has(name!)) endBlock();
    if (name === "li") block.taskMark = slash ? undefined : / data-task="([^"]*)"/.exec(found)?.[1];
    if (found.includes(SECTION_START)) block.section++;
  }
  endBlock();
  return blocks;
}
