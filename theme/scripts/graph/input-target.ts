import type { Camera, Point } from "../pan-zoom/camera.ts";
import type { Graph, GraphNode } from "./model.ts";

/** What the keyboard and the pointer can do to a graph's view. */
export interface InputTarget {
  readonly canvas: HTMLCanvasElement;
  readonly camera: Camera;
  readonly graph: Graph;
  readonly active?: GraphNode;
  fit(): void;
  zoom(factor: number, around?: Point): void;
  highlight(node: GraphNode | undefined): void;
  select(node: GraphNode | undefined): void;
  open({ url }: GraphNode, inNewTab: boolean): void;
  nodeAt(point: Point, reach: number): GraphNode | undefined;
  drag(node: GraphNode, to: Point): void;
  redraw(): void;
}
