import type { Token } from "markdown-it";

/** Whether a block's token holds raw HTML that must be sanitized. */
export function isTypedHtml({ type, children }: Token): boolean {
  return type === "html_block" || (children !== null && !isHarmless(children));
}

/** Cuts a note into runs of top-level blocks, alternately with and without raw HTML. */
export function splitAtHtml(tokens: Token[]): { blocks: Token[]; isTyped: boolean }[] {
  const runs: { end: number; isTyped: boolean }[] = [];
  let [depth, isTyped] = [0, false];
  tokens.forEach((token, index) => {
    isTyped ||= isTypedHtml(token);
    depth += token.nesting;
    if (depth > 0 && index < tokens.length - 1) return;
    if (runs.at(-1)?.isTyped === isTyped) runs.pop();
    runs.push({ end: index + 1, isTyped });
    isTyped = false;
  });
  return runs.map((run, index) => ({ blocks: tokens.slice(runs[index - 1]?.end ?? 0, run.end), isTyped: run.isTyped }));
}

const TAG =
  /^<(\/?)(b|br|code|del|em|font|i|ins|kbd|mark|s|small|span|strong|sub|sup|u)((?: [a-z]+="[\w #%,.:;-]*")*)>$/;
const ATTRIBUTES = /^(?: class="[^"]*")?(?: (?:style|color)="[^"]*")?$/;

/**
 * Whether all raw HTML in these inline tokens is plain, properly nested formatting, such as `<u>this</u>`. The
 * sanitizer would leave that unchanged. Most HTML in notes is of this kind, so the test saves a parse.
 */
function isHarmless(tokens: readonly Token[]): boolean {
  if (!tokens.some(({ type }) => type === "html_inline")) return true;
  const open: string[] = [];
  for (const { type, content, nesting } of tokens) {
    if (type === "html_inline") {
      const [, slash, name, attributes = ""] = TAG.exec(content) ?? [];
      if (!name || !ATTRIBUTES.test(attributes)) return false;
      if (slash && (attributes || open.pop() !== name)) return false;
      if (!slash && name !== "br") open.push(name);
    } else if (nesting === 1) {
      open.push("");
    } else if (nesting === -1 && open.pop() !== "") {
      return false;
    }
  }
  return open.length === 0;
}
