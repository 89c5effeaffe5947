import { fromBase64, toBase64 } from "#bytes";
import { round } from "../../../common/figure.ts";
import { attributes } from "../../../common/html.ts";
import { mediaKindOf } from "../../../common/media.ts";
import { stripMetadata } from "../../../images/strip.ts";
import type { MarkdownCompiler } from "../../../markdown/compile.ts";
import type { Body } from "../../../markdown/compiled.ts";
import type { BodyComposer } from "../../../markdown/compose.ts";
import { drawCard } from "./cards.ts";
import { localBox, MAX_COORDINATE, type Element } from "../read/element.ts";
import { DrawingError } from "../error.ts";
import { fieldsOf, numberOf, stringOf } from "../read/fields.ts";
import { boxAttributes, viewBox } from "../geometry.ts";
import { destinationOf, type Destination } from "../links.ts";
import { holdsBackPdfPart } from "../read/pdf-parts.ts";
import type { Scene } from "../read/scene.ts";

export type Picture =
  { kind: "image"; source: Destination } | { kind: "card"; source?: Destination } | { kind: "formula"; body: Body };

const DATA_URL = /^data:(image\/(?:png|jpeg|jpg|gif|webp|avif|bmp|x-icon));base64,/;
/** KaTeX gives each part of a formula a strut with the part's height and depth. */
const STRUT = /\bstrut" style="height:([\d.]+)em;(?:vertical-align:(-?[\d.]+)em)?/g;

export async function readPicture({ fields }: Element, scene: Scene, compiler: MarkdownCompiler): Promise<Picture> {
  const id = stringOf(fields.fileId) ?? "";
  // The data may hold a copy of a vault file. The copy is never used, since the file may be private.
  const entry = scene.sections.files.get(id);
  if (!entry) return { kind: "image", source: cleanDataUrl(fieldsOf(scene.files[id]).dataURL) };
  if (entry.value.startsWith("$$")) return { kind: "formula", body: await compiler.compile(entry.value, entry.line) };
  const source = destinationOf(entry);
  if (holdsBackPdfPart(source, scene)) return { kind: "card" };
  if (typeof source === "object") return { kind: mediaKindOf(source.path) === "image" ? "image" : "card", source };
  if (source && /^https?:/i.test(source)) return { kind: "image", source };
  throw new DrawingError("its picture is neither in the vault nor on the web");
}

/** Writes the picture again, without its location and camera metadata. */
function cleanDataUrl(url: unknown): string {
  if (typeof url !== "string") throw new DrawingError("its picture is missing");
  const start = DATA_URL.exec(url)?.[0];
  if (!start) throw new DrawingError("its picture is of a kind that is only shown from a file in the vault");
  const bytes = fromBase64(url.slice(start.length));
  return start + toBase64(stripMetadata(bytes) ?? bytes);
}

export function drawPicture(out: BodyComposer, element: Element, picture: Picture): void {
  if (picture.kind === "formula") return drawFormula(out, element, picture.body);
  if (picture.kind === "image") return drawImage(out, element, picture.source);
  if (picture.source) drawCard(out, localBox(element), [picture.source], { expanded: true });
}

function drawImage(out: BodyComposer, element: Element, source: Destination): void {
  const { width, height, fields } = element;
  const [scaleX, scaleY] = [0, 1].map((axis) => (numberOf(fieldsOf(fields.scale)[axis], 1, -1, 1) < 0 ? -1 : 1));
  const flip = [scaleX, 0, 0, scaleY, scaleX === 1 ? 0 : round(width), scaleY === 1 ? 0 : round(height)];
  const cropped = (name: string): number => numberOf(fieldsOf(fields.crop)[name], 0, 0, MAX_COORDINATE);
  const part = { x: cropped("x"), y: cropped("y"), width: cropped("width"), height: cropped("height") };
  const whole = { x: 0, y: 0, width: cropped("naturalWidth"), height: cropped("naturalHeight") };
  const isCropped = part.width * part.height * whole.width * whole.height > 0;
  const box = localBox(element);

  out.html(`<g transform="matrix(${flip.join(" ")})">`);
  if (isCropped) out.html(`<svg${boxAttributes(box)}${viewBox(part)} preserveAspectRatio="none">`);
  out.html(`<image${boxAttributes(isCropped ? whole : box)} preserveAspectRatio="none"`);
  if (typeof source === "string") out.html(attributes({ href: source }));
  else out.url({ ...source, embed: true }, "href");
  out.html(`/>${isCropped ? "</svg>" : ""}</g>`);
}

/** Only the formula's box is saved, so its height sets the size of the type. */
function drawFormula(out: BodyComposer, element: Element, formula: Body): void {
  const html = formula.pieces.map((piece) =>
    typeof piece === "string" ? piece : piece.kind === "opaque" ? piece.html : "",
  );
  let [above, below] = [0.4, 0];
  for (const [, height, shift = 0] of html.join("").matchAll(STRUT)) {
    above = Math.max(above, Number(height) + Number(shift));
    below = Math.max(below, -Number(shift));
  }
  const style = `font-size:${round(element.height / (above + below))}px`;
  out.html(`<foreignObject${boxAttributes(localBox(element))}><div class="excalidraw-formula" style="${style}">`);
  out.include(formula, { inline: true });
  out.html("</div></foreignObject>");
}
