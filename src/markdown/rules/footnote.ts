import type { MarkdownIt, StateBlock, StateCore, StateInline, Token } from "markdown-it";
import footnotePlugin from "markdown-it-footnote";
import { foldName } from "../../common/text.ts";
import { matchLine } from "./block-lines.ts";
import { noteEnv, renderAs } from "../env.ts";

const REFERENCE = /\[\^([^\s[\]]+)\]/y;
const DEFINITION = /\[\^[^\s[\]]+\]:/y;
const OPENING_BRACKET = 0x5b;
const CARET = 0x5e;

/**
 * `[^name]` and `^[inline]`. They are numbered when a page is filled, since an embed shows only some of them.
 * markdown-it-footnote is used only for definitions: its other rules are case-sensitive and mix up nested footnotes.
 */
export function footnotes(md: MarkdownIt): void {
  md.use(footnotePlugin);
  md.block.ruler.before("footnote_def", "footnote_indent", alignDefinition);
  md.core.ruler.before("inline", "footnote_label", listLabels);
  md.inline.ruler.at("footnote_inline", readInlineFootnote);
  md.inline.ruler.at("footnote_ref", readReference);
  md.core.ruler.at("footnote_tail", moveFootnotesToEnd);
  renderAs(md, "footnote_ref", ({ meta }, env) => env.slots.inText({ kind: "footnote", index: meta!.id as number }));
}

/** Takes the footnotes off the end of a note's tokens. */
export function splitFootnotes(tokens: Token[]): { text: Token[]; notes: Token[][] } {
  const start = tokens.findIndex((token) => token.type === "footnote_start");
  if (start === -1) return { text: tokens, notes: [] };
  const notes: Token[][] = [];
  for (const token of tokens.slice(start)) {
    if (token.type === "footnote_start") notes.push([]);
    else notes.at(-1)!.push(token);
  }
  return { text: tokens.slice(0, start), notes };
}

/** Obsidian's manual continues a footnote with two spaces, and the plugin wants four. */
function alignDefinition(state: StateBlock, startLine: number, endLine: number): boolean {
  if (!matchLine(state, startLine, DEFINITION)) return false;
  const indentOf = (line: number): number => state.sCount[line]! - state.sCount[startLine]!;
  let shift: number | undefined;
  for (let line = startLine + 1; line < endLine && shift !== 0; line++) {
    if (state.isEmpty(line)) continue;
    if (indentOf(line) < 2) break;
    state.sCount[line]! += shift ??= Math.max(0, 4 - indentOf(line));
  }
  return false;
}

function listLabels({ tokens, env }: StateCore): void {
  if (!env.footnotes) return;
  for (const token of tokens) {
    if (token.type === "footnote_reference_open") noteEnv(env).footnoteLabels.set(labelOf(token), undefined);
  }
}

function labelOf(definition: Token): string {
  return foldName(String(definition.meta!.label));
}

function readReference(state: StateInline, silent: boolean): boolean {
  if (state.src.charCodeAt(state.pos) !== OPENING_BRACKET) return false;
  REFERENCE.lastIndex = state.pos;
  const match = REFERENCE.exec(state.src);
  if (!match || REFERENCE.lastIndex > state.posMax) return false;
  const { footnoteLabels, citations } = noteEnv(state.env);
  const label = foldName(match[1]!);
  if (!footnoteLabels.has(label)) return false;

  if (!silent) {
    const id = footnoteLabels.get(label) ?? citations.push({ label }) - 1;
    footnoteLabels.set(label, id);
    state.push("footnote_ref", "", 0).meta = { id };
  }
  state.pos += match[0].length;
  return true;
}

function readInlineFootnote(state: StateInline, silent: boolean): boolean {
  const { src, pos, md } = state;
  if (src.charCodeAt(pos) !== CARET || src.charCodeAt(pos + 1) !== OPENING_BRACKET) return false;
  const end = md.helpers.parseLinkLabel(state, pos + 1);
  if (end < 0) return false;

  if (!silent) {
    const inline = new state.Token("inline", "", 0);
    inline.content = src.slice(pos + 2, end);
    inline.children = [];
    state.push("footnote_ref", "", 0).meta = { id: noteEnv(state.env).citations.push({ inline }) - 1, inline };
    md.inline.parse(inline.content, md, state.env, inline.children);
  }
  state.pos = end + 1;
  return true;
}

function moveFootnotesToEnd(state: StateCore): void {
  const { footnoteLabels, citations } = noteEnv(state.env);
  if (footnoteLabels.size === 0 && citations.length === 0) return;
  const definitions = new Map<string, Token[]>();
  const tokens: Token[] = [];
  const open = [tokens];
  for (const token of state.tokens) {
    if (token.type === "footnote_reference_open") {
      open.push([]);
      definitions.set(labelOf(token), open.at(-1)!);
    } else if (token.type === "footnote_reference_close") open.pop();
    else open.at(-1)!.push(token);
  }

  for (const citation of citations) {
    tokens.push(new state.Token("footnote_start", "", 0));
    if ("label" in citation) for (const token of definitions.get(citation.label) ?? []) tokens.push(token);
    else
      tokens.push(
        new state.Token("paragraph_open", "p", 1),
        citation.inline,
        new state.Token("paragraph_close", "p", -1),
      );
  }
  state.tokens = tokens;
}
