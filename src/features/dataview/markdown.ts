import { lineOf } from "../../markdown/env.ts";
import type { Syntax } from "../../markdown/syntax.ts";
import { showInlineFields } from "./inline-fields.ts";

// Much code starts with `=` and is no query, such as `==`, `=>` or a spreadsheet's `=SUM(A1)`.
// A query reads a note, calls a function or does a sum. The query's own parser settles the cases that remain.
const DATAVIEW =
  /^=(?![=>~])(?:.*?(?:\bthis\b|\[\[|(?<![\w.])[a-z][a-z\d]+\()| +\(*(?:[\d.]+|"[^"]*") *[-+*/%] *[\d"(])/;
const DATAVIEW_JS = /^\$=\s*\S/;

/** Inline fields, and `= expression` and `$= script` in a code span. */
export const syntax: Syntax = {
  rules: showInlineFields,
  codeSpan(token, note) {
    const { content } = token;
    const language = DATAVIEW.test(content) ? "dataview" : DATAVIEW_JS.test(content) ? "dataviewjs" : undefined;
    if (!language) return undefined;
    const source = content.slice(content.indexOf("=") + 1);
    return note.slots.inText({ kind: "query", query: { language, source, line: lineOf(token, note), inline: true } });
  },
};
