import { round, type Box } from "../../../common/figure.ts";
import type { BodyComposer } from "../../../markdown/compose.ts";
import { paint } from "../color.ts";
import { localBox, type Element } from "../read/element.ts";
import { boundsOf, type Figure } from "../figures.ts";
import { boxAround, boxAttributes, centerOf, cornersOf, viewBox } from "../geometry.ts";
import { openLink } from "../links.ts";
import { WHITE, type Scene } from "../read/scene.ts";

const PADDING = 10;
const LABEL_GAP = 5;

export function writeSvg(out: BodyComposer, figures: Figure[], scene: Scene): void {
  const frameOf = ({ fields }: Element): Element | undefined => {
    const frame = scene.byId.get(fields.frameId);
    return frame?.type.endsWith("frame") ? frame : undefined;
  };
  const corners = figures.flatMap(({ element, margin = element.strokeWidth }) =>
    cornersOf(boundsOf(frameOf(element) ?? element, margin)),
  );
  const bounds = boxAround(corners, PADDING);
  const page = { x: 0, y: 0, width: Math.ceil(bounds.width), height: Math.ceil(bounds.height) };
  const labels = new Map(
    figures.filter(({ text }) => text?.trim()).map((label) => [label.element.fields.containerId, label]),
  );
  const isMute =
    labels.size === 0 && figures.every(({ link, element }) => !link && !/image|embed|text/.test(element.type));

  out.html(`<div class="excalidraw"><svg width="${page.width}" height="${page.height}"${viewBox(page)}`);
  // The drawing doesn't get the role of an image, which would hide its text from screen readers.
  out.html(
    ` role="${isMute ? "img" : "group"}" aria-label="Excalidraw" fill="none" stroke-linecap="round" stroke-linejoin="round">`,
  );
  if (scene.paper.light !== WHITE.light) out.html(`<rect${boxAttributes(page)}${paint("fill", scene.paper)}/>`);
  const onPage = <Placed extends Box>(box: Placed): Placed => ({ ...box, x: box.x - bounds.x, y: box.y - bounds.y });
  for (const figure of figures) {
    const frame = frameOf(figure.element);
    const label = labels.get(figure.element.id);
    const gap = label && figure.element.type === "arrow" && onPage(boundsOf(label.element, LABEL_GAP));
    // A `clipPath` would need an id, and a drawing can be on a page twice.
    if (frame) out.html(`<svg${boxAttributes(onPage(frame))}${viewBox(onPage(frame))}>`);
    if (gap) out.html(`<g style="clip-path:${everythingBut(gap, page)}">`);
    writeFigure(out, { ...figure, element: onPage(figure.element) }, label?.text);
    out.html((gap ? "</g>" : "") + (frame ? "</svg>" : ""));
  }
  out.html("</svg></div>");
}

function writeFigure(out: BodyComposer, { element, link, backing, draw }: Figure, label: string | undefined): void {
  const { x, y, angle, opacity } = element;
  const box = localBox(element);
  const degrees = Number(((angle * 180) / Math.PI).toFixed(2));
  const turn = degrees === 0 ? "" : ` rotate(${degrees} ${centerOf(box).map(round).join(" ")})`;
  out.html(
    `<g transform="translate(${round(x)} ${round(y)})${turn}"${opacity < 1 ? ` opacity="${opacity.toFixed(2)}"` : ""}>`,
  );
  if (link) openLink(out, link, label ?? (typeof link === "string" ? link : "↗"));
  if (link && element.points.length === 0) out.html(`<rect${boxAttributes(box)} fill="transparent"/>`);
  if (backing) out.html(`<rect${boxAttributes(box)}${paint("fill", backing)}/>`);
  draw(out);
  out.html(link ? "</a></g>" : "</g>");
}

function everythingBut(hole: Box, page: Box): string {
  const rings = [cornersOf(page), cornersOf(hole)].flatMap((corners) => [...corners, corners[0]!]);
  return `polygon(evenodd,${rings.map(([x, y]) => `${round(x)}px ${round(y)}px`).join(",")}) view-box`;
}
