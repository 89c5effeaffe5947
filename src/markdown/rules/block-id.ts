import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { noteEnv, type NoteEnv } from "../env.ts";

// After a space, or right after a link or a formula. `x^2` and `(a+b)^2` are text.
const TRAILING_ID = /\^([a-z\d-]+)$(?<=(?:^|\s|\]\]|\$\$|\]\(\S+\)|<\w+:\S+>)\^[a-z\d-]+)/i;

/** `^id` at the end of a paragraph or list item, or on a line of its own after any block. */
export function blockIds(md: MarkdownIt): void {
  md.core.ruler.before("inline", "block_id", findBlockIds);
}

/** Gives a block's element an id, or returns the one that it has. */
export function identify(token: Token, id: string, env: NoteEnv): string {
  if (typeof token.meta?.elementId === "string") return token.meta.elementId;
  token.meta = { ...token.meta, elementId: id };
  token.attrPush([env.slots.attributeName({ kind: "id", id }), ""]);
  env.ids.add(id);
  return id;
}

function findBlockIds(state: StateCore): void {
  if (!state.src.includes("^")) return;
  const env = noteEnv(state.env);
  const { tokens } = state;
  const open: Token[] = [];
  /** The block that ended last, for each depth. */
  const previous: (Token | undefined)[] = [];
  const dropped = new Set<Token>();
  const name = (block: Token, id: string): void => {
    if (env.blocks.has(id)) return;
    // A heading gets its id later, so only the block's name is recorded here.
    if (block.type === "heading_open") block.meta = { ...block.meta, blockId: id };
    else env.blocks.set(id, identify(block, `^${id}`, env));
  };

  tokens.forEach((token, index) => {
    if (token.nesting === 1) {
      open.push(token);
      previous[open.length] = undefined;
    } else if (token.nesting === -1) {
      const block = open.pop()!;
      if (!dropped.has(block)) previous[open.length] = block;
    } else if (token.type !== "inline") {
      previous[open.length] = token;
    } else if (token.content.includes("^")) {
      const match = TRAILING_ID.exec(token.content);
      if (!match) return;
      const id = match[1]!.toLowerCase();
      const holder = open.at(-1)!;
      const onOwnLine = token.content[match.index - 1] === "\n";
      if (holder.type === "td_open" || holder.type === "th_open") return;
      token.content = token.content.slice(0, match.index).trimEnd();

      if (token.content === "" && holder.type === "paragraph_open" && previous[open.length - 1]) {
        for (const part of tokens.slice(index - 1, index + 2)) dropped.add(part);
        const sibling = previous[open.length - 1]!;
        name(sibling.type === "paragraph_open" ? enclosingBlock([...open.slice(0, -1), sibling]) : sibling, id);
      } else {
        name(endedQuote(tokens, index, open, onOwnLine) ?? enclosingBlock(open), id);
      }
    }
  });
  if (dropped.size > 0) state.tokens = tokens.filter((token) => !dropped.has(token));
}

/** The outermost quote or callout that ends with this text: in Obsidian the id names all of it. */
function endedQuote(tokens: Token[], index: number, open: Token[], onOwnLine: boolean): Token | undefined {
  let quote: Token | undefined;
  for (let depth = open.length - 1, at = index + 1; depth >= 0 && tokens[at]?.nesting === -1; depth--, at++) {
    const block = open[depth]!;
    if (block.type === "list_item_open" && !onOwnLine) break;
    if (block.type === "blockquote_open" || block.type === "callout_open") quote = block;
  }
  return quote;
}

function enclosingBlock(open: Token[]): Token {
  const [parent, holder] = [open.at(-2), open.at(-1)!];
  if (holder.type === "callout_text_open") return open.at(-3)!;
  return parent?.type === "list_item_open" && holder.type !== "heading_open" ? parent : holder;
}
