import type { Token } from "markdown-it";
import { countNewlines } from "../../common/text.ts";

const MARK = /%%/g;
const ELEMENT = /<\/?[a-z]/i;

/** The offset of a closed comment in a block that became code by accident, or -1. */
export function findAccidentalComment(token: Token): number {
  const { content } = token;
  if (!content.includes("%%") && !content.includes("<!--")) return -1;
  if (token.type === "fence" && !isUnclosedFence(token)) return -1;

  const markers = Array.from(content.matchAll(MARK), ({ index }) => index);
  for (let at = 0; at + 1 < markers.length; at += 2) {
    const [opener, closer] = [markers[at]!, markers[at + 1]!];
    const [before, after] = [content.slice(Math.max(0, opener - 40), opener), content.slice(closer + 2, closer + 42)];
    // `printf("5%% or 9%%")` and `a %% b + c %% d` are code.
    const standsApart = /(?:^|\s)$/.test(before) && /^(?:[\s.,]|$)/.test(after);
    const isFormula = /[\w)] $/.test(before) && /^ [\d(]/.test(after);
    if (standsApart ? !isFormula : /^[ \t]*(?:\n|$)/.test(after)) return opener;
  }
  // In a sample of HTML, a comment is part of the sample.
  const opener = content.indexOf("<!--");
  const closer = opener === -1 ? -1 : content.indexOf("-->", opener);
  return closer === -1 || ELEMENT.test(content.slice(0, opener) + content.slice(closer)) ? -1 : opener;
}

/** Whether a fence is never closed, or swallows the start of the next fence and ends with it. */
function isUnclosedFence({ content, map, markup }: Token): boolean {
  const lines = countNewlines(content) + (content.endsWith("\n") ? 0 : 1);
  if (map && map[1] - map[0] < lines + 2) return true;
  return content.split("\n").some((line) => line.startsWith(markup) && /^[`~]+\w/.test(line));
}

const STRING_DIRECTIVE_OR_COMMENT = /^[ \t]*%%(?!\{).*\n?|"[^"\n]*"|%%\{(?:(?!%%)[^])*\}%%|[ \t]?%%.*/gm;

/** Removes `%% comments` from a diagram, and keeps its `%%{ directives }%%` and quoted labels. */
export function stripMermaidComments(source: string): string {
  return source.replace(STRING_DIRECTIVE_OR_COMMENT, (found) => (/^(?:"|%%\{[^]*\}%%$)/.test(found) ? found : ""));
}
