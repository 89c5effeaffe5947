import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { findFieldSpans, type FieldSpan } from "../../markdown/facts.ts";

/** Stands for a token that is not plain text. */
const OTHER = "\ufffc";
// `(std::vector)` and `(x :: Int)` are code in prose, and must not lose their first half.
const CODE_IN_PARENTHESES = /^(?:\s::|.::[\p{L}_~:])/u;

/** `[key:: value]` shows its key and its value, and `(key:: value)` its value alone. */
export function showInlineFields(md: MarkdownIt): void {
  md.core.ruler.after("facts", "dataview_field", (state) => {
    if (!state.src.includes("::")) return;
    for (const token of state.tokens) {
      if (token.children && token.content.includes("::")) token.children = markFields(token.children, state);
    }
  });
}

function markFields(children: Token[], state: StateCore): Token[] {
  const texts = children.map(({ type, content }) =>
    type === "text" ? content : type.endsWith("break") ? "\n" : OTHER,
  );
  const text = texts.join("");
  const spans = findFieldSpans(text);
  if (spans.length === 0) return children;
  const owners = children.flatMap((child, at) => Array<Token>(texts[at]!.length).fill(child));

  const create = (type: string, nesting: -1 | 0 | 1, content = ""): Token =>
    Object.assign(new state.Token(type, nesting === 0 ? "" : "span", nesting), { content });
  const slice = (from: number, to: number): Token[] => {
    const tokens: Token[] = [];
    for (let start = from, end = from; start < to; start = end) {
      while (end < to && owners[end] === owners[start]) end++;
      tokens.push(owners[start]!.type === "text" ? create("text", 0, text.slice(start, end)) : owners[start]!);
    }
    return tokens;
  };
  const trimmed = (from: number, to: number): Token[] => {
    const part = text.slice(from, to);
    return slice(to - part.trimStart().length, from + part.trimEnd().length);
  };
  const wrap = (name: string, inside: Token[]): Token[] => {
    const open = create("field_open", 1);
    open.attrSet("class", `dataview ${name}`);
    return [open, ...inside, create("field_close", -1)];
  };
  const show = ({ start, separator, end }: FieldSpan): Token[] | undefined => {
    const [key, value] = [trimmed(start + 1, separator), trimmed(separator + 2, end)];
    if (!isBalanced(key) || !isBalanced(value)) return undefined;
    if (text[start] === "[")
      return [...wrap("inline-field-key", [...key, create("text", 0, " ")]), ...wrap("inline-field-value", value)];
    const isCode = CODE_IN_PARENTHESES.test(text.slice(separator - 1, end));
    return isCode ? undefined : wrap("inline-field-standalone-value", value);
  };

  const parts: Token[][] = [];
  let copied = 0;
  for (const span of spans) {
    const shown = show(span);
    if (!shown) continue;
    parts.push(slice(copied, span.start), wrap("inline-field", shown));
    copied = span.end + 1;
  }
  return [...parts, slice(copied, text.length)].flat();
}

function isBalanced(tokens: Token[]): boolean {
  let depth = 0;
  return tokens.every(({ nesting }) => (depth += nesting) >= 0) && depth === 0;
}
