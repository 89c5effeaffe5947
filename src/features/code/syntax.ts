import type { Syntax } from "../../markdown/syntax.ts";
import type { Highlighter } from "./highlight.ts";

export function createSyntax(): Syntax {
  let languages: typeof import("./languages.ts") | undefined;
  let highlighter: Highlighter | undefined;
  return {
    async highlight(source, language) {
      languages ??= await import("./languages.ts");
      const grammar = languages.grammarFor(language);
      if (!grammar) return undefined;
      highlighter ??= (await import("./highlight.ts")).createHighlighter();
      const html = await highlighter.highlight(source, grammar);
      return html === undefined ? undefined : { html, className: "shiki" };
    },
  };
}
