import type { Box } from "../../common/figure.ts";
import { SIDES, type CanvasEdge, type EdgeEnd, type Point, type Side } from "./model.ts";

const OUTWARD: Record<Side, Point> = {
  top: { x: 0, y: -1 },
  right: { x: 1, y: 0 },
  bottom: { x: 0, y: 1 },
  left: { x: -1, y: 0 },
};
const ARROW_LENGTH = 14;
const ARROW_HALF_WIDTH = 8;
/** An edge that returns to its own card must swing clear of it. */
const LOOP_BEND = 120;
const MAX_BEND = 150;
/** Room for the labels of groups and edges. */
const MARGIN = 56;

/** A cubic Bézier curve: its start, two control points and its end. */
type Curve = [Point, Point, Point, Point];

export interface Route {
  curve: Curve;
  /** The corners of each arrowhead. */
  arrows: Point[][];
}

export function routeOf(edge: CanvasEdge): Route {
  const [fromSide, toSide] = chooseSides(edge);
  const gap = distance(anchor(edge.from.node, fromSide), anchor(edge.to.node, toSide));
  const bend = Math.min(MAX_BEND, Math.max(edge.from.node === edge.to.node ? LOOP_BEND : 0, gap / 2));
  const arrows: Point[][] = [];
  const leave = ({ node, arrow }: EdgeEnd, side: Side): [Point, Point] => {
    const at = (outward: number, across = 0): Point => anchor(node, side, outward, across);
    if (arrow) arrows.push([at(0), at(ARROW_LENGTH, ARROW_HALF_WIDTH), at(ARROW_LENGTH, -ARROW_HALF_WIDTH)]);
    const start = arrow ? ARROW_LENGTH - 1 : 0;
    return [at(start), at(start + bend)];
  };
  const [start, first] = leave(edge.from, fromSide);
  const [end, second] = leave(edge.to, toSide);
  return { curve: [start, first, second, end], arrows };
}

/** `part` runs from 0 at the start to 1 at the end. */
export function pointOn([a, b, c, d]: Curve, part: number): Point {
  const rest = 1 - part;
  const mix = (axis: keyof Point): number =>
    rest ** 3 * a[axis] + 3 * rest * part * (rest * b[axis] + part * c[axis]) + part ** 3 * d[axis];
  return { x: mix("x"), y: mix("y") };
}

export function boundsOf(boxes: Box[], routes: Route[]): Box {
  const points = [
    ...boxes.flatMap(({ x, y, width, height }) => [
      { x, y },
      { x: x + width, y: y + height },
    ]),
    ...routes.flatMap(({ curve }) => [0.25, 0.5, 0.75].map((part) => pointOn(curve, part))),
  ];
  const extent = (axis: keyof Point): [start: number, length: number] => {
    const values = points.length > 0 ? points.map((point) => point[axis]) : [0];
    const start = Math.floor(Math.min(...values)) - MARGIN;
    return [start, Math.ceil(Math.max(...values)) + MARGIN - start];
  };
  const [[x, width], [y, height]] = [extent("x"), extent("y")];
  return { x, y, width, height };
}

/** If the file names no sides, picks the two that face each other most closely. */
function chooseSides({ from, to }: CanvasEdge): [Side, Side] {
  let best: [Side, Side] = [from.side ?? "right", to.side ?? "left"];
  let shortest = Infinity;
  for (const fromSide of from.side ? [from.side] : SIDES) {
    for (const toSide of to.side ? [to.side] : SIDES) {
      // A loop goes round a corner, or it would hide behind its card.
      const sharesAxis = (SIDES.indexOf(fromSide) + SIDES.indexOf(toSide)) % 2 === 0;
      if (from.node === to.node && sharesAxis) continue;
      const length = distance(anchor(from.node, fromSide, ARROW_LENGTH), anchor(to.node, toSide, ARROW_LENGTH));
      if (length < shortest) [best, shortest] = [[fromSide, toSide], length];
    }
  }
  return best;
}

/** A point measured from the middle of a side. */
function anchor(box: Box, side: Side, outward = 0, across = 0): Point {
  const { x, y } = OUTWARD[side];
  return {
    x: box.x + (box.width * (1 + x)) / 2 + x * outward + y * across,
    y: box.y + (box.height * (1 + y)) / 2 + y * outward + x * across,
  };
}

function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}
