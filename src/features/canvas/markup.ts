import { round } from "../../common/figure.ts";
import { attributes, escapeHtml } from "../../common/html.ts";
import { pointOn, type Route } from "./geometry.ts";
import type { CanvasEdge, CanvasNode, Point } from "./model.ts";

/** `origin` is the canvas's top left corner. */
export function openNode(node: CanvasNode, origin: Point): string {
  const kind = node.content.type === "group" ? "canvas-node-group" : `mod-${node.content.type}`;
  const style = `${placeAt(node, origin)};width:${round(node.width)}px;height:${round(node.height)}px`;
  return open(`canvas-node ${kind}`, node.color, style);
}

export function renderEdge(edge: CanvasEdge, { curve, arrows }: Route, origin: Point): string {
  const list = (points: Point[]): string =>
    points.map(({ x, y }) => `${round(x - origin.x)},${round(y - origin.y)}`).join(" ");
  const line = `<path d="M${list(curve.slice(0, 1))} C${list(curve.slice(1))}"></path>`;
  const heads = arrows.map((corners) => `<polygon points="${list(corners)}"></polygon>`).join("");
  const place = placeAt(pointOn(curve, 0.5), origin);
  const label =
    edge.label && `<div class="canvas-path-label" dir="auto" style="${place}">${escapeHtml(edge.label)}</div>`;
  return `${open("canvas-edge", edge.color)}<svg width="1" height="1" aria-hidden="true">${line}${heads}</svg>${label}</div>\n`;
}

export function renderLinkCard(url: string): string {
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
