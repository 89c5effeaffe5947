import type { Box } from "../../../common/figure.ts";
import { isCurved, toScene, type Element } from "../read/element.ts";
import { numberOf, stringOf } from "../read/fields.ts";
import { fontOf, textWidth, type Font } from "./fonts.ts";
import { centerOf, onCurve, type Point } from "../geometry.ts";

export interface TextLayout {
  box: Box;
  font: Font;
  fontSize: number;
  /** In pixels. */
  lineHeight: number;
  /** 0 for the left, 1 for the right. */
  align: number;
  /** Each line's range in the shown text, and its width. */
  lines: { start: number; end: number; width: number }[];
}

const CONTAINER_PADDING = 10;
/** How much of a container's width its text can have. */
const ROOM = new Map([
  ["ellipse", Math.SQRT1_2],
  ["diamond", 0.5],
]);
/** Handwriting is wider than the estimate, so lines stretch up to this factor. A wider box just has spare room. */
const MAX_STRETCH = 1.25;

/** The element's saved `text` can be stale or private, so it is used only to find the line breaks in `shown`. */
export function layOutText(element: Element, shown: string, container: Element | undefined): TextLayout {
  const { fields } = element;
  const font = fontOf(fields.fontFamily);
  const fontSize = numberOf(fields.fontSize, 20, 1, 10_000);
  const measure = (text: string): number => textWidth(text, font) * fontSize;
  const saved = element.width > 0 ? savedLines(shown, stringOf(fields.text) ?? "") : undefined;
  const room = roomFor(element, container, fontSize);
  const lines = (saved ?? wrap(shown, room, measure)).map(([start, end]) => ({
    start,
    end,
    width: measure(shown.slice(start, end)),
  }));

  const widest = lines.reduce((most, line) => Math.max(most, line.width), 1);
  const isFixed = fields.autoResize === false && element.width > 0;
  const width = saved || isFixed ? element.width : widest;
  const stretch = Math.min(width / widest, isFixed ? 1 : MAX_STRETCH);
  for (const line of lines) line.width *= stretch;

  // Old files have no line height, but their boxes show it.
  const implied = saved && element.height > 0 ? element.height / lines.length / fontSize : font.lineHeight;
  const lineHeight = numberOf(fields.lineHeight ?? implied, font.lineHeight, 0.5, 5) * fontSize;
  const height = lineHeight * lines.length;
  const align = fields.textAlign === "center" ? 0.5 : fields.textAlign === "right" ? 1 : 0;
  const verticalAlign = !container || fields.verticalAlign === "top" ? 0 : fields.verticalAlign === "bottom" ? 1 : 0.5;
  const middle = container?.type === "arrow" ? middleOf(container) : undefined;
  const x = middle ? middle[0] - width / 2 : element.x + (element.width - width) * align;
  const y = middle ? middle[1] - height / 2 : element.y + (element.height - height) * verticalAlign;
  return { box: { x, y, width, height }, font, fontSize, lineHeight, align, lines };
}

function roomFor(element: Element, container: Element | undefined, fontSize: number): number {
  if (!container) return element.fields.autoResize === false ? element.width : Infinity;
  if (container.type === "arrow") return Math.max(container.width * 0.7, fontSize * 11);
  return container.width * (ROOM.get(container.type) ?? 1) - CONTAINER_PADDING;
}

/** The lines as Excalidraw broke them, if they still spell the shown text. */
function savedLines(shown: string, saved: string): [number, number][] | undefined {
  const lines: [number, number][] = [];
  let at = 0;
  for (const line of normalizeText(saved).split("\n")) {
    while (!shown.startsWith(line, at) && shown[at] === " ") at++;
    if (!shown.startsWith(line, at)) return undefined;
    lines.push([at, (at += line.length)]);
    let next = at;
    while (shown[next] === " ") next++;
    if (shown[next] === "\n") at = next + 1;
  }
  return shown.slice(at).trim() ? undefined : lines;
}

function wrap(text: string, room: number, measure: (text: string) => number): [number, number][] {
  const lines: [number, number][] = [];
  let [start, width] = [0, 0];
  for (const { 0: word, index } of text.matchAll(/\n|[^\S\n]+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|\S{1,40}/gu)) {
    if (word === "\n" || (width > 0 && word.trim() && width + measure(word) > room)) {
      lines.push([start, start + text.slice(start, index).trimEnd().length]);
      [start, width] = [word === "\n" ? index + 1 : index, 0];
    }
    if (word !== "\n") width += measure(word);
  }
  return [...lines, [start, text.length]];
}

export function normalizeText(text: string): string {
  return text.replace(/\r\n?/g, "\n").replaceAll("\t", "        ");
}

/** Excalidraw doesn't always save a label's place when its arrow moves. */
function middleOf(arrow: Element): Point | undefined {
  const { points } = arrow;
  if (points.length < 2) return undefined;
  const index = Math.floor((points.length - 1) / 2);
  const [[x, y], next] = [points[index]!, points[index + 1]!];
  const between = isCurved(arrow)
    ? onCurve(points, index, 0.5)
    : centerOf({ x, y, width: next[0] - x, height: next[1] - y });
  return toScene(arrow, [points.length % 2 === 1 ? [x, y] : between])[0];
}
