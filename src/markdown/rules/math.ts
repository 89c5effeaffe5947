import type { MarkdownIt, StateInline, Token } from "markdown-it";
import { escapeHtml } from "../../common/html.ts";
import { noteEnv, renderAs } from "../env.ts";
import { stripTexComments } from "../comments/tex.ts";

const DOLLAR = 0x24;
const BACKSLASH = 0x5c;
// Text inside a formula may hold a formula of its own: `$\text{if $x$ is odd}$`.
const TEXT_GROUP = /\\(?:text[a-z]*|[hm]box)\{[^{}]{0,300}\}/y;

/** `$inline$` and `$$display$$`, anywhere in a paragraph. */
export function math(md: MarkdownIt): void {
  md.inline.ruler.after("escape", "math", readFormula);
  renderAs(md, "math", (token) => renderTexSource(token, "span"));
}

/** A formula that nothing typesets shows as it was typed, without its comments. */
export function renderTexSource({ content }: Token, tag: "span" | "div", attributes = ""): string {
  return `<${tag}${attributes}>${escapeHtml(`$${stripTexComments(content)}$`)}</${tag}>`;
}

/** Where the next unescaped `$$` starts, or -1. */
export function findDisplayDelimiter(text: string, from: number, to: number): number {
  for (let at = from; at + 1 < to; at++) {
    const character = text.charCodeAt(at);
    if (character === BACKSLASH) at++;
    else if (character === DOLLAR && text.charCodeAt(at + 1) === DOLLAR) return at;
  }
  return -1;
}

function readFormula(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  if (src.charCodeAt(pos) !== DOLLAR) return false;
  const display = src.charCodeAt(pos + 1) === DOLLAR;
  const start = pos + (display ? 2 : 1);
  const end = display ? findDisplayDelimiter(src, start, posMax) : findInlineEnd(src, start, posMax);
  if (end === -1) {
    if (!display) return false;
    if (!silent) state.pending += "$$";
    state.pos = start;
    return true;
  }

  if (!silent) {
    const token = state.push("math", "", 0);
    const source = src.slice(start, end);
    token.markup = display ? "$$" : "$";
    token.content = stripTexComments(source).trim();
    token.meta = { source };
    noteEnv(state.env).formulas.push(token);
  }
  state.pos = end + (display ? 2 : 1);
  return true;
}

/** Prices are not math: no space may follow the first `$` or precede the second, and no digit may follow that. */
function findInlineEnd(text: string, start: number, to: number): number {
  if (/\s/.test(text[start] ?? " ")) return -1;
  let backticks = 0;
  for (let at = start, afterSpace = false; at < to; at++) {
    const character = text[at]!;
    if (character === "$") return afterSpace || backticks % 2 === 1 || /\d/.test(text[at + 1] ?? "") ? -1 : at;
    afterSpace = character === " " || character === "\n" || character === "\t";
    if (character === "`") backticks++;
    if (character !== "\\") continue;
    TEXT_GROUP.lastIndex = at;
    const group = TEXT_GROUP.exec(text)?.[0];
    at += group && group.split("$").length % 2 === 1 ? group.length - 1 : 1;
  }
  return -1;
}
