import { countNewlines } from "../../common/text.ts";
import { inLine, inProperties, type Candidate } from "../privacy/near-miss-candidates.ts";
import { strayTagsInFrontMatter } from "../privacy/stray-tags.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { readKnownProperties } from "./known.ts";
import { parseProperties, type Property, type PropertyValue } from "./parse.ts";

interface WholeProperties {
  properties: Property[];
  candidates: Candidate[];
  isCanvas?: true;
}

/** Quotes in a card's text are escaped, so this matches only a real key. */
const CANVAS_KEY = /"frontmatter"\s*:/;
const CARD_WITH_PROPERTIES = /"text"\s*:\s*("(?:---|\+\+\+)[^"\\]*(?:\\.[^"\\]*)*")/g;

/** The properties of a file without front matter: a canvas's `metadata.frontmatter`, or a base's top-level keys. */
export function readWholeProperties(text: string): WholeProperties {
  const topLevel = readTopLevel(text);
  const cards = readCards(text);
  if (cards.length === 0) return topLevel;
  // A canvas shows no tags of its own, so these only decide whether it is secret.
  const tags = [...readKnownProperties(topLevel.properties).known.tags, ...cards.flatMap((card) => card.tags)];
  return {
    ...topLevel,
    properties: [{ key: "tags", value: tags, line: cards[0]!.line }, ...topLevel.properties],
    candidates: [...topLevel.candidates, ...cards.flatMap((card) => card.candidates)],
  };
}

/** The cards of a canvas that have front matter, which Obsidian doesn't show. */
function readCards(text: string): { line: number; tags: string[]; candidates: Candidate[] }[] {
  let [line, counted] = [1, 0];
  return [...text.matchAll(CARD_WITH_PROPERTIES)].flatMap(({ 1: json, index }) => {
    line += countNewlines(text, counted, index);
    counted = index;
    const { frontMatter } = splitFrontMatter(parseString(json!).replaceAll("\r\n", "\n"));
    if (!frontMatter) return [];
    const { properties } = parseProperties(frontMatter);
    const stray = strayTagsInFrontMatter(frontMatter.source, line).map(({ tag }) => tag);
    return {
      line,
      tags: [...readKnownProperties(properties).known.tags, ...stray],
      candidates: properties.map((property): Candidate => ({ ...property, line, place: "card" })),
    };
  });
}

function parseString(json: string): string {
  try {
    return JSON.parse(json) as string;
  } catch {
    // The canvas feature reports invalid JSON itself.
    return "";
  }
}

function readTopLevel(text: string): WholeProperties {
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

/** Only top-level keys count. Nested keys name columns and formulas, which may well be called `draft`. */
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
