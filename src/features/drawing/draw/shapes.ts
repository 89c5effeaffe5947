import { getStroke } from "perfect-freehand";
import type { Drawable } from "roughjs/bin/core.js";
import { round } from "../../../common/figure.ts";
import { arrowheads } from "./arrowheads.ts";
import { paint, type Color } from "../color.ts";
import { isCurved, localBox, type Element } from "../read/element.ts";
import { fieldsOf, numberOf } from "../read/fields.ts";
import { cornersOf, distance, pathData, toward, type Point } from "../geometry.ts";
import { generator, sketchMarkup, sketchOptions } from "./sketch.ts";

const ELBOW_RADIUS = 16;
/** A line whose ends are this close is a polygon, and can be filled. */
const CLOSING_DISTANCE = 8;

export function drawRectangle(element: Element): string {
  const { width, height, rounded } = element;
  const shape = rounded
    ? roundedPolygon(element, cornersOf(localBox(element)), cornerRadius(element, Math.min(width, height)))
    : generator.rectangle(0, 0, width, height, sketchOptions(element));
  return sketchMarkup(shape, element);
}

export function drawDiamond(element: Element): string {
  const { width, height, rounded } = element;
  const corners: Point[] = [
    [width / 2, 0],
    [width, height / 2],
    [width / 2, height],
    [0, height / 2],
  ];
  const radius = Math.hypot(cornerRadius(element, width / 2), cornerRadius(element, height / 2));
  const shape = rounded ? roundedPolygon(element, corners, radius) : generator.polygon(corners, sketchOptions(element));
  return sketchMarkup(shape, element);
}

export function drawEllipse(element: Element): string {
  const { width, height } = element;
  const options = { ...sketchOptions(element), curveFitting: 1 };
  return sketchMarkup(generator.ellipse(width / 2, height / 2, width, height, options), element);
}

/** A line, a polygon or an arrow. `paper` fills hollow arrowheads. */
export function drawLine(element: Element, paper: Color): string {
  if (element.points.length < 2) return "";
  if (element.type !== "arrow") return sketchMarkup(lineShape(element, isClosed(element)), element);
  return sketchMarkup(lineShape(element, false), element) + arrowheads(element, paper);
}

export function drawFreehand(element: Element): string {
  const { points, fields, stroke, strokeWidth, fill } = element;
  const inside =
    fill && isClosed(element) ? generator.polygon(points, { ...sketchOptions(element), stroke: "none" }) : undefined;
  const simulatePressure = fields.simulatePressure !== false;
  const pressures = fieldsOf(fields.pressures);
  const outline = getStroke(
    simulatePressure ? points : points.map((point, index) => [...point, numberOf(pressures[index], 0.5, 0, 1)]),
    {
      simulatePressure,
      size: strokeWidth * 4.25,
      thinning: 0.6,
      easing: (t) => Math.sin((t * Math.PI) / 2),
      last: true,
    },
  );
  // The round caps come with far more points than can be seen.
  const kept: Point[] = [];
  for (const point of outline) {
    if (kept.length === 0 || distance(kept.at(-1)!, point) >= strokeWidth / 2) kept.push(point);
  }
  const path = pathData(kept.map((data, index) => ({ op: index === 0 ? "move" : "lineTo", data })));
  return (
    (inside ? sketchMarkup(inside, element) : "") +
    (stroke && path ? `<path d="${path}z"${paint("fill", stroke)}/>` : "")
  );
}

function isClosed({ points }: Element): boolean {
  return points.length > 2 && distance(points[0]!, points.at(-1)!) <= CLOSING_DISTANCE;
}

function lineShape(element: Element, closed: boolean): Drawable {
  const { points, fields } = element;
  const options = sketchOptions(closed ? element : { ...element, fill: undefined }, fields.elbowed === true);
  if (fields.elbowed === true) return generator.path(roundedPath(points, ELBOW_RADIUS), options);
  if (isCurved(element)) return generator.curve(points, options);
  return options.fill ? generator.polygon(points, options) : generator.linearPath(points, options);
}

/** A quarter of the side. Roundness of type 3 stops growing at a fixed radius. */
function cornerRadius({ fields }: Element, side: number): number {
  const { type, value } = fieldsOf(fields.roundness);
  return Math.min(side / 4, type === 3 ? numberOf(value, 32, 0, Infinity) : Infinity);
}

function roundedPolygon(element: Element, corners: Point[], radius: number): Drawable {
  const start = toward(corners[0]!, corners[1]!, distance(corners[0]!, corners[1]!) / 2);
  return generator.path(
    roundedPath([start, ...corners.slice(1), corners[0]!, start], radius, true),
    sketchOptions(element, true),
  );
}

/** A closed path starts in the middle of a side, so its first and last steps are half sides. */
function roundedPath(points: Point[], radius: number, closed = false): string {
  const text = (point: Point): string => point.map(round).join(" ");
  const steps = points.map((corner, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? "L" : "M"} ${text(corner)}`;
    const reach = closed ? radius : Math.min(radius, distance(before, corner) / 2, distance(corner, after) / 2);
    return `L ${text(toward(corner, before, reach))} Q ${text(corner)} ${text(toward(corner, after, reach))}`;
  });
  return steps.join(" ");
}
