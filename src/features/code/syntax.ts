import type { Syntax } from "../../markdown/syntax.ts";
import type { Highlighter } from "./highlight.ts";

export function createSyntax(): Syntax {
  let highlighter: Highlighter | undefined;
  return {
    async highlight(source, language) {
      const grammar = (await import("./languages.ts")).grammarFor(language);
      if (!grammar) return undefined;
      highlighter ??= (await import("./highlight.ts")).createHighlighter();
      const html = await highlighter.highlight(source, grammar);
      return html === undefined ? undefined : { html, className: "shiki" };
    },
  };
}
