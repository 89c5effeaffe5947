import type { Drawable } from "roughjs/bin/core.js";
import type { Color } from "../color.ts";
import { isCurved, type Element } from "../read/element.ts";
import { stringOf } from "../read/fields.ts";
import { distance, onCurve, rotate, toward, type Point } from "../geometry.ts";
import { generator, sketchMarkup, sketchOptions } from "./sketch.ts";

const SIZES: [RegExp, number][] = [
  [/^arrow/, 25],
  [/^diamond/, 12],
  [/^(?:crowfoot|cardinality)/, 20],
];

export function arrowheads(arrow: Element, paper: Color): string {
  const { startArrowhead, endArrowhead = "arrow" } = arrow.fields;
  const points = arrow.points.filter((point, index, all) => index === 0 || distance(point, all[index - 1]!) > 0);
  if (points.length < 2) return "";
  const draw = (name: string | undefined, fromTip: Point[]): string => {
    if (!name) return "";
    const fill = /outline|zero/.test(name) ? paper : arrow.stroke;
    const head = { ...arrow, fill, fields: { strokeStyle: arrow.fields.strokeStyle === "dotted" && "dotted" } };
    const shapes = headShapes(name, fromTip, head, isCurved(arrow));
    return shapes.map((shape) => sketchMarkup(shape, head)).join("");
  };
  return draw(stringOf(startArrowhead), points) + draw(stringOf(endArrowhead), points.toReversed());
}

/** `points` start at the tip. */
function headShapes(name: string, points: Point[], head: Element, curved: boolean): Drawable[] {
  const [tip, next] = points as [Point, Point];
  const behind = curved ? onCurve(points, 0, 0.3) : next;
  const room = distance(tip, next) / (name.startsWith("diamond") ? 4 : 2);
  const size = Math.min(SIZES.find(([pattern]) => pattern.test(name))?.[1] ?? 15, room);
  const base = sketchOptions(head);
  const options = { ...base, fill: "yes", fillStyle: "solid", roughness: Math.min(base.roughness!, 1) };

  const back = (sizes: number): Point => toward(tip, behind, size * sizes);
  const wings = (from: Point, to: Point, degrees: number): [Point, Point] => [
    rotate(to, from, (-degrees * Math.PI) / 180),
    rotate(to, from, (degrees * Math.PI) / 180),
  ];
  const fork = (from: Point, to: Point, degrees: number): Drawable[] =>
    wings(from, to, degrees).map((end) => generator.line(...end, ...from, options));
  const bar = (at: number): Drawable[] => fork(back(at), back(at + 0.45), 90);
  const ring = (at: number, diameter: number): Drawable =>
    generator.circle(...back(at), diameter, { ...options, roughness: Math.min(options.roughness, 0.5) });
  const many = (): Drawable[] => fork(back(1), tip, 25);
  const [left, right] = wings(tip, back(1), 25);

  switch (name.replace(/_outline$|^(?:crowfoot|cardinality)_/g, "")) {
    case "dot":
    case "circle":
      return [ring(0, Math.max(size + head.strokeWidth - 2, 1))];
    case "triangle":
      return [generator.polygon([tip, left, right], options)];
    case "diamond":
      return [generator.polygon([tip, left, back(2), right], options)];
    case "bar":
      return fork(tip, back(1), 90);
    case "one":
      return bar(1);
    case "exactly_one":
      return [...bar(0.5), ...bar(1)];
    case "zero_or_one":
      return [...bar(0.5), ring(1.4, size * 0.7)];
    case "many":
      return many();
    case "one_or_many":
      return [...many(), ...bar(1)];
    case "zero_or_many":
      return [...many(), ring(1.4, size * 0.7)];
    default:
      return fork(tip, back(1), 20);
  }
}
