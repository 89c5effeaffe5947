import markdownIt, { type MarkdownIt, type Token } from "markdown-it";
import { createEnv } from "../env.ts";
import { languageOf } from "../rules/fence.ts";

/** Fences within fences are followed this deep. */
export const MAX_FENCE_DEPTH = 8;

/** A block of a trial parse, which leaves no trace in the note's own state. Lines count from 0. */
export interface Block {
  token: Token;
  start: number;
  /** The line after the block's last line. */
  end: number;
  parent?: Block;
  children: Block[];
}

/** Every block in the order of the text, after a first one that stands for the whole text. */
export function parseBlocks(md: MarkdownIt, text: string, lineCount: number): Block[] {
  const tokens: Token[] = [];
  md.block.parse(text, md, createEnv(), tokens);
  let parent: Block = { token: new markdownIt.Token("root", "", 1), start: 0, end: lineCount, children: [] };
  const blocks = [parent];
  for (const token of tokens) {
    if (token.nesting === -1) {
      // A footnote has no lines of its own.
      if (!parent.token.map) parent.end = parent.children.at(-1)?.end ?? parent.start;
      parent = parent.parent!;
      continue;
    }
    const [start, end] = token.map ?? [parent.children.at(-1)?.end ?? parent.start, parent.end];
    const block: Block = { token, start, end, parent, children: [] };
    blocks.push(block);
    parent.children.push(block);
    if (token.nesting === 1) parent = block;
  }
  return blocks;
}

export function parseInline(md: MarkdownIt, text: string): Token[] {
  const tokens: Token[] = [];
  md.inline.parse(text, md, createEnv(), tokens);
  return tokens;
}

/** The type of the Admonition plugin's fence, which holds Markdown: "note" for `ad-note`. */
export function admonitionType(token: Token): string | undefined {
  return token.type === "fence" ? /^ad-(.+)/.exec(languageOf(token))?.[1] : undefined;
}
