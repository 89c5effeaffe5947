import { countNewlines } from "../common/text.ts";
import { parseProperties, type Property, type PropertyValue } from "./parse-properties.ts";
import { inLine, inProperties } from "./slip-candidates.ts";
import type { Candidate } from "./slips.ts";

export interface WholeProperties {
  properties: Property[];
  candidates: Candidate[];
  isCanvas?: true;
}

/** In the text of a card the quotes have backslashes, so this finds only a real key. */
const CANVAS_KEY = /"frontmatter"\s*:/;

/** The properties of a file without front matter: a canvas's `metadata.frontmatter`, or a base's top-level keys. */
export function readWholeProperties(text: string): WholeProperties {
  const start = text.search(CANVAS_KEY);
  if (start !== -1) return { ...readCanvas(text, start), isCanvas: true };
  return /^\s*\{\s*"(?:nodes|edges|type)"/.test(text) ? { properties: [], candidates: [] } : readBase(text);
}

function readCanvas(text: string, start: number): WholeProperties {
  const line = countNewlines(text, 0, start) + 1;
  const lines = text.slice(start).split("\n");
  try {
    const canvas = JSON.parse(text) as { metadata?: { frontmatter?: Record<string, PropertyValue> } } | null;
    const properties = Object.entries(canvas?.metadata?.frontmatter ?? {}).map(([key, value]) => ({
      key,
      value,
      line,
    }));
    return { properties, candidates: [...inProperties(properties)] };
  } catch (error) {
    // A value can nest deeper than the stack.
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    return { properties: [], candidates: lines.flatMap((source, at) => [...inLine(source, line + at, "broken")]) };
  }
}

/** The keys further down name columns and formulas, which may well be called `draft`. */
function readBase(source: string): WholeProperties {
  const parsed = parseProperties({ language: "yaml", source });
  // Front matter starts on a file's second line, and a base on its first.
  const properties = parsed.properties.map((property) => ({ ...property, line: property.line - 1 }));
  const candidates = [
    ...properties.map((property): Candidate => ({ ...property, place: "property" })),
    ...parsed.broken.flatMap((piece) => [...inLine(piece.source.split("\n", 1)[0]!, piece.line - 1, "broken")]),
  ];
  return { properties, candidates };
}
