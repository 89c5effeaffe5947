import { round } from "../../common/figure.ts";
import { escapeHtml, attributes } from "../../common/html.ts";
import { mediaKindOf } from "../../common/media.ts";
import type { MarkdownCompiler } from "../../markdown/compile.ts";
import type { Body, Link } from "../../markdown/compiled.ts";
import { BodyComposer } from "../../markdown/compose.ts";
import { brokenBody } from "../../markdown/note.ts";
import { splitFrontMatter } from "../../vault/properties/front-matter.ts";
import { boundsOf, routeOf, pointOn, type Route } from "./geometry.ts";
import type { Canvas, CanvasNode, CanvasEdge, Point } from "./model.ts";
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

/** A canvas's paths are relative to the vault's root, so a file of the same name elsewhere never matches. */
function embedOf(file: string, line: number, fragment?: string): Link {
  return { path: file.startsWith("/") ? file : `/${file}`, embed: true, line, ...(fragment && { fragment }) };
}

/** Gives the whole body one line number, since a card's text is one line of the JSON file. */
function onLine(body: Body, line: number): Body {
  for (const item of [...body.links, ...body.queries, ...body.problems, ...(body.secrets ?? [])]) item.line = line;
  for (const query of body.queries) query.isOnOneLine = true;
  return body;
}

/** `origin` is the canvas's top left corner. */
function openNode(node: CanvasNode, origin: Point): string {
  const kind = node.content.type === "group" ? "canvas-node-group" : `mod-${node.content.type}`;
  const style = `${placeAt(node, origin)};width:${round(node.width)}px;height:${round(node.height)}px`;
  return open(`canvas-node ${kind}`, node.color, style);
}

function renderEdge(edge: CanvasEdge, { curve, arrows }: Route, origin: Point): string {
  const list = (points: Point[]): string =>
    points.map(({ x, y }) => `${round(x - origin.x)},${round(y - origin.y)}`).join(" ");
  const line = `<path d="M${list(curve.slice(0, 1))} C${list(curve.slice(1))}"></path>`;
  const heads = arrows.map((corners) => `<polygon points="${list(corners)}"></polygon>`).join("");
  const place = placeAt(pointOn(curve, 0.5), origin);
  const label =
    edge.label && `<div class="canvas-path-label" dir="auto" style="${place}">${escapeHtml(edge.label)}</div>`;
  return `${open("canvas-edge", edge.color)}<svg width="1" height="1" aria-hidden="true">${line}${heads}</svg>${label}</div>\n`;
}

function renderLinkCard(url: string): string {
  const host = URL.canParse(url) ? new URL(url).host : "";
  const title = host && `<strong>${escapeHtml(host)}</strong> `;
  return `<a class="external-link"${attributes({ href: url })}>${title}${escapeHtml(url)}</a>`;
}

function open(classes: string, color: string | undefined, style?: string): string {
  const styles = [style, color && `--canvas-color:${color}`].filter(Boolean).join(";");
  return `<div${attributes({ class: color ? `${classes} is-themed` : classes, style: styles || undefined })}>`;
}

function placeAt({ x, y }: Point, origin: Point): string {
  return `left:${round(x - origin.x)}px;top:${round(y - origin.y)}px`;
}
