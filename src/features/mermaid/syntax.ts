import { attributes, escapeHtml } from "../../common/html.ts";
import { linkFromWikilink, parseWikilink } from "../../markdown/link-syntax.ts";
import type { Fence, Syntax } from "../../markdown/syntax.ts";
import { findLinkedNodes } from "./linked-nodes.ts";

export const syntax: Syntax = { fences: { mermaid: { render: renderDiagram } } };

/** A diagram's source, which the browser draws, and a hidden link for each node that leads to a note. */
function renderDiagram({ source, token, note }: Fence, extraAttributes: string): string {
  const lines = token.content.split("\n");
  const links = findLinkedNodes(source).map(({ name, text }) => {
    const offset = lines.findIndex((line) => line.includes(text));
    const line = note.fileLine((token.map?.[0] ?? 0) + 1 + offset);
    const link = { ...linkFromWikilink(parseWikilink(text), line), inDiagram: true as const };
    return `<a hidden${attributes({ "data-node": name })}${note.slots.inTag({ kind: "url", link, attribute: "href" })}></a>`;
  });
  return `<pre${extraAttributes} class="mermaid">${note.slots.opaque(escapeHtml(source))}${links.join("")}</pre>`;
}
