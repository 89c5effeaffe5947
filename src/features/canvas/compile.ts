import { escapeHtml } from "../../common/html.ts";
import { mediaKindOf } from "../../common/media.ts";
import type { MarkdownCompiler } from "../../markdown/compile.ts";
import type { Body, Link } from "../../markdown/compiled.ts";
import { BodyComposer } from "../../markdown/compose.ts";
import { brokenBody } from "../../markdown/note.ts";
import { splitFrontMatter } from "../../vault/properties/front-matter.ts";
import { boundsOf, routeOf } from "./geometry.ts";
import { openNode, renderEdge, renderLinkCard } from "./markup.ts";
import type { Canvas, CanvasNode } from "./model.ts";
import { readCanvas } from "./read.ts";

/** A `.canvas` file as a body. The result depends on the text and the compiler's options alone. */
export async function compileCanvas(text: string, compiler: MarkdownCompiler): Promise<Body> {
  const { canvas, problems } = readCanvas(text);
  const out = new BodyComposer();
  if (canvas) await draw(canvas, out, compiler);
  else out.include(brokenBody(1));
  const body = out.finish();
  return { ...body, problems: [...problems, ...body.problems] };
}

async function draw({ nodes, edges }: Canvas, out: BodyComposer, compiler: MarkdownCompiler): Promise<void> {
  const routes = edges.map(routeOf);
  const bounds = boundsOf(nodes, routes);
  const size = `--canvas-width:${bounds.width}px;--canvas-height:${bounds.height}px`;
  out.html(
    `<div class="canvas-wrapper" style="${size}"><div class="canvas-viewport" tabindex="0"><div class="canvas">\n`,
  );
  for (const node of nodes) {
    out.html(openNode(node, bounds));
    await fillNode(node, out, compiler);
    out.html("</div>\n");
  }
  edges.forEach((edge, index) => {
    out.html(renderEdge(edge, routes[index]!, bounds));
    out.addText(edge.label);
  });
  out.html("</div></div></div>\n");
}

async function fillNode({ content, line }: CanvasNode, out: BodyComposer, compiler: MarkdownCompiler): Promise<void> {
  if (content.type === "group") {
    const { label, background, backgroundStyle } = content;
    if (background && mediaKindOf(background) === "image") {
      out.html(`<div class="canvas-group-background mod-${backgroundStyle}">`);
      out.embed(embedOf(background, line), { quiet: true, inline: true, alt: "" });
      out.html("</div>");
    }
    if (label) out.html(`<div class="canvas-group-label" dir="auto">${escapeHtml(label)}</div>`);
    return out.addText(label);
  }

  // A card may scroll, so the keyboard must reach it.
  out.html('<div class="canvas-node-content" tabindex="0">');
  if (content.type === "text") out.include(onLine(await compiler.compile(withoutProperties(content.text), line), line));
  else if (content.type === "file") out.embed(embedOf(content.file, line, content.fragment), { quiet: true });
  else if (content.type === "broken") out.include(brokenBody(line));
  else {
    out.html(renderLinkCard(content.url));
    out.addText(content.url);
  }
  out.html("</div>");
}

/** Obsidian doesn't show a card's front matter, where people put `cssclasses`. */
function withoutProperties(text: string): string {
  return splitFrontMatter(text.replaceAll("\r\n", "\n")).body;
}

/** A canvas names files from the vault's root, so another file of the same name never stands in. */
function embedOf(file: string, line: number, fragment?: string): Link {
  return { path: file.startsWith("/") ? file : `/${file}`, embed: true, line, ...(fragment && { fragment }) };
}

/** In the file, all of a card's text is one line. */
function onLine(body: Body, line: number): Body {
  for (const item of [...body.links, ...body.queries, ...body.problems, ...(body.secrets ?? [])]) item.line = line;
  for (const query of body.queries) query.isOnOneLine = true;
  return body;
}
