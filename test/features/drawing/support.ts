import lzString from "lz-string";
import { compileDrawing } from "../../../src/features/drawing/compile.ts";
import { compilerWith } from "../../markdown/helpers.ts";

const compiler = await compilerWith();

export const shape = (type: string, more = {}) => ({ type, x: 0, y: 0, width: 100, height: 60, ...more });
export const text = (words: string, more = {}) => shape("text", { text: words, height: 25, ...more });
export const scene = (elements: unknown[], more = {}) => JSON.stringify({ type: "excalidraw", elements, ...more });

export function note(data: string, sections = "", { compressed = false } = {}) {
  const block = compressed
    ? `compressed-json\n${lzString.compressToBase64(data).replace(/.{64}/g, "$&\n\n")}`
    : `json\n${data}`;
  return `---\nexcalidraw-plugin: parsed\n---\nxyzzy on the back\n\n# Excalidraw Data\n${sections}\n%%\n## Drawing\n\`\`\`${block}\n\`\`\`\n%%\n`;
}

export async function draw(source: string) {
  const body = await compileDrawing(source, 1, compiler);
  return { ...body, svg: body.pieces.filter((piece) => typeof piece === "string").join("") };
}
