import { warning, type Problem } from "../../common/diagnostic.ts";
import { faultyLine, itemLines } from "./json-lines.ts";
import { SIDES, type Canvas, type CanvasEdge, type CanvasNode, type EdgeEnd } from "./model.ts";
import { isAbsent, isObject, readBox, readChoice, readColor, readContent, readLabel } from "./values.ts";
import type { Fields, Warn } from "./values.ts";

const LISTS = { nodes: { limit: 2000, name: "cards and groups" }, edges: { limit: 5000, name: "connections" } };
const RESTORE = "Correct it in a text editor, or restore an earlier version of the file.";

interface Entry {
  fields: Fields;
  line: number;
  warn: Warn;
}

/** Reads JSON Canvas 1.0. `canvas` is absent if errors leave nothing to draw. */
export function readCanvas(text: string): { canvas?: Canvas; problems: Problem[] } {
  const problems: Problem[] = [];
  const warnAt =
    (line: number): Warn =>
    (message, code = "invalid-canvas") =>
      void problems.push(warning(code, message, { line }));

  const json = text.trim() ? text : "{}";
  const file = parse(json);
  if (!isObject(file)) {
    const fault = file === undefined ? "is not valid JSON from this line on" : 'holds no "nodes" and "edges"';
    warnAt(file === undefined ? faultyLine(json) : 1)(`This canvas ${fault}, so it cannot be drawn. ${RESTORE}`);
    return { problems };
  }

  const lines = itemLines(json);
  const entriesOf = (key: keyof typeof LISTS): Entry[] => {
    const list = file[key] ?? [];
    const { limit, name } = LISTS[key];
    const lineOf = (index: number): number => lines.get(key)?.[index] ?? 1;
    if (!Array.isArray(list)) {
      warnAt(lineOf(0))(`"${key}" is not a list, so no ${name} are drawn. ${RESTORE}`);
      return [];
    }
    if (list.length > limit)
      warnAt(lineOf(limit))(`A canvas can hold ${limit} ${name}, so the rest are left out. Split it in two.`, "limit");
    return list.slice(0, limit).map((item: unknown, index) => ({
      fields: isObject(item) ? item : {},
      line: lineOf(index),
      warn: warnAt(lineOf(index)),
    }));
  };

  const nodes: CanvasNode[] = [];
  const byId = new Map<unknown, CanvasNode>();
  for (const entry of entriesOf("nodes")) {
    const node = readNode(entry);
    if (node) nodes.push(node);
    const { id } = entry.fields;
    if (!node || isAbsent(id)) continue;
    if (byId.has(id)) entry.warn('An earlier card has the same "id", and gets all connections. Give this one its own.');
    else byId.set(id, node);
  }
  const edges = entriesOf("edges").flatMap((entry) => readEdge(entry, byId) ?? []);
  return nodes.length === 0 && problems.length > 0 ? { problems } : { canvas: { nodes, edges }, problems };
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function readNode({ fields, line, warn }: Entry): CanvasNode | undefined {
  const box = readBox(fields);
  if (box) return { ...box, line, color: readColor(fields.color, warn), content: readContent(fields, warn) };
  warn('This card has no usable place or size, so it is left out. Give it numbers for "x", "y", "width" and "height".');
  return undefined;
}

function readEdge({ fields, line, warn }: Entry, nodes: Map<unknown, CanvasNode>): CanvasEdge | undefined {
  const readEnd = (end: "from" | "to", usual: "none" | "arrow"): EdgeEnd | undefined => {
    const node = nodes.get(fields[`${end}Node`]);
    if (!node) return undefined;
    const shape = readChoice(fields, `${end}End`, ["none", "arrow"], warn) ?? usual;
    return { node, side: readChoice(fields, `${end}Side`, SIDES, warn), arrow: shape === "arrow" };
  };
  const [from, to] = [readEnd("from", "none"), readEnd("to", "arrow")];
  if (from && to) return { from, to, line, color: readColor(fields.color, warn), label: readLabel(fields.label, warn) };
  warn(`This connection leads to no card, so it is left out. Correct its "${from ? "to" : "from"}Node", or delete it.`);
  return undefined;
}
