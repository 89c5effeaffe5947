import { countNewlines } from "../../../common/text.ts";
import { decompress } from "./decompress.ts";
import { DrawingError } from "../error.ts";
import { fieldsOf, type Fields } from "./fields.ts";

/** A drawing's file, split where its data starts. */
export interface Source {
  /** The note above the data, where the plugin keeps its sections. */
  markdown: string;
  data: string;
  compressed: boolean;
  /** The line of the file on which the data starts. */
  line: number;
}

const DATA_START = /^#{1,2} Drawing[ \t]*\n\s*(?:```(compressed-)?json[ \t]*\n|(?=\{))/gm;
const REMEDY = "Open it in Obsidian and save it again, or restore an earlier copy.";

export function splitSource(typed: string, firstLine: number): Source {
  const text = typed.replaceAll("\r\n", "\n");
  const start = [...text.matchAll(DATA_START)].at(-1);
  if (!start) return { markdown: "", data: text, compressed: false, line: firstLine };
  const from = start.index + start[0].length;
  return {
    markdown: text.slice(0, start.index),
    data: text.slice(from).split(/```(?:%%)?[ \t]*$|^%%/m, 1)[0]!,
    compressed: start[1] !== undefined,
    line: firstLine + countNewlines(text, 0, from),
  };
}

export function parseData({ data, compressed }: Source): Fields & { elements: unknown[] } {
  let scene: Fields = {};
  try {
    scene = fieldsOf(JSON.parse(compressed ? decompress(data) : data));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  // The parser's own message would quote the file.
  if (!Array.isArray(scene.elements)) throw new DrawingError(`Its data is missing or damaged. ${REMEDY}`);
  return { ...scene, elements: scene.elements };
}
