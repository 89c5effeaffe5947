import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { attributes, escapeHtml } from "../../common/html.ts";
import { lineOf, noteEnv, renderAs, type NoteEnv } from "../env.ts";
import { renderFormula } from "../../features/math/formula.ts";
import { renderDiagram } from "../../features/mermaid/syntax.ts";

const QUERY_LANGUAGES = new Set(["base", "dataview", "dataviewjs", "query"]);

/** Code blocks, and the fences that are not code: formulas, diagrams and queries. */
export function fences(md: MarkdownIt): void {
  md.core.ruler.after("block", "fence_language", sortFences);
  const render = (token: Token, env: NoteEnv): string => renderFence(token, env, md.renderer.renderAttrs(token)) + "\n";
  renderAs(md, "fence", render);
  renderAs(md, "code_block", render);
}

/** The first word after the fence, in lower case. `js{1,3}` and `{r}` are JavaScript and R. */
export function languageOf(token: Token): string {
  return /^[{.\s]*([^\s{},:=%<]*)/.exec(token.info)![1]!.toLowerCase();
}

function sortFences(state: StateCore): void {
  const env = noteEnv(state.env);
  for (const token of state.tokens) {
    if (token.type !== "fence") continue;
    token.info = state.md.utils.unescapeAll(token.info);
    const language = languageOf(token);
    if (language === "math") env.formulas.push(token);
    else if (language && language !== "mermaid" && !QUERY_LANGUAGES.has(language)) env.fences.push(token);
  }
}

function renderFence(token: Token, env: NoteEnv, own: string): string {
  const language = languageOf(token);
  const source = token.content.replace(/\n$/, "");
  if (language === "math") return renderFormula(token, env, "div", own);
  if (language === "mermaid") return renderDiagram(token, env, own);
  if (QUERY_LANGUAGES.has(language)) {
    const hole = env.slots.inText({ kind: "query", query: { language, source, line: lineOf(token, env) } });
    return `<div${own} class="block-language-${language}">${hole}</div>`;
  }

  const { rendered, keepSource } = token.meta ?? {};
  if (typeof rendered !== "string") return renderCode(token, env, own);
  const result = `<div${attributes({ class: `fence-result block-language-${language}` })}>${rendered}</div>`;
  return `<div${own}>${keepSource ? renderCode(token, env, "") : ""}${result}</div>`;
}

function renderCode(token: Token, env: NoteEnv, own: string): string {
  const language = languageOf(token);
  const source = token.content.replace(/\n$/, "");
  const highlighted = token.meta?.highlighted;
  const html = typeof highlighted === "string" ? highlighted : escapeHtml(source);
  const named = language ? `language-${language}` : undefined;
  const pre = attributes({
    class: typeof highlighted === "string" ? `shiki ${named}` : named,
    "data-language": language || undefined,
  });
  return `<pre${own}${pre}><code${attributes({ class: named })}>${env.slots.opaque(html, source)}</code></pre>`;
}
