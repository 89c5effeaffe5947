import type { Token } from "markdown-it";
import { attributes, escapeHtml } from "../../common/html.ts";
import { stripMermaidComments } from "../../markdown/comments/mermaid.ts";
import type { NoteEnv } from "../../markdown/env.ts";
import { linkFromWikilink, parseWikilink } from "../../markdown/link-syntax.ts";
import { findLinkedNodes } from "./linked-nodes.ts";

/** A diagram's source, which the browser draws, and a hidden link for each node that leads to a note. */
export function renderDiagram(token: Token, env: NoteEnv, own: string): string {
  env.features.add("mermaid");
  const source = stripMermaidComments(token.content.replace(/\n$/, ""));
  const lines = token.content.split("\n");
  const links = findLinkedNodes(source).map(({ name, text }) => {
    const offset = lines.findIndex((line) => line.includes(text));
    const line = env.fileLine((token.map?.[0] ?? 0) + 1 + offset);
    const link = { ...linkFromWikilink(parseWikilink(text), line), inDiagram: true as const };
    return `<a hidden${attributes({ "data-node": name })}${env.slots.inTag({ kind: "url", link, attribute: "href" })}></a>`;
  });
  return `<pre${own} class="mermaid">${env.slots.opaque(escapeHtml(source))}${links.join("")}</pre>`;
}
