import type { MarkdownIt } from "markdown-it";
import { escapeHtml } from "../../common/html.ts";
import { lineOf, renderAs } from "../../markdown/env.ts";

// Much code starts with `=` and is no query, such as `==`, `=>` or a spreadsheet's `=SUM(A1)`.
// A query reads a note, calls a function or does a sum. The query's own parser settles the cases that remain.
const DATAVIEW =
  /^=(?![=>~])(?:.*?(?:\bthis\b|\[\[|(?<![\w.])[a-z][a-z\d]+\()| +\(*(?:[\d.]+|"[^"]*") *[-+*/%] *[\d"(])/;
const DATAVIEW_JS = /^\$=\s*\S/;

/** Dataview's `= expression` and `$= script`, in a code span. */
export function inlineQueries(md: MarkdownIt): void {
  renderAs(md, "code_inline", (token, env) => {
    const { content } = token;
    const language = DATAVIEW.test(content) ? "dataview" : DATAVIEW_JS.test(content) ? "dataviewjs" : undefined;
    if (!language) return `<code>${escapeHtml(content)}</code>`;
    const source = content.slice(content.indexOf("=") + 1);
    return env.slots.inText({ kind: "query", query: { language, source, line: lineOf(token, env), inline: true } });
  });
}
