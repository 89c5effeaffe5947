import type { Box } from "../../common/figure.ts";

export const SIDES = ["top", "right", "bottom", "left"] as const;
export type Side = (typeof SIDES)[number];

export interface Point {
  x: number;
  y: number;
}

export type Content =
  | { type: "text"; text: string }
  | { type: "file"; file: string; fragment?: string }
  | { type: "link"; url: string }
  | { type: "group"; label: string; background?: string; backgroundStyle: "cover" | "ratio" | "repeat" }
  /** A node with a valid position but unreadable content. */
  | { type: "broken" };

interface Item {
  /** Where it starts in the file. */
  line: number;
  /** Safe to write into CSS. */
  color?: string;
}

export interface CanvasNode extends Box, Item {
  content: Content;
}

export interface EdgeEnd {
  node: Box;
  side?: Side;
  arrow: boolean;
}

export interface CanvasEdge extends Item {
  from: EdgeEnd;
  to: EdgeEnd;
  label: string;
}

/** What can be drawn of a file, with every value checked. It holds no ids. */
export interface Canvas {
  nodes: CanvasNode[];
  edges: CanvasEdge[];
}
