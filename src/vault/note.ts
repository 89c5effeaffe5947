import { decodeText } from "../common/decode.ts";
import { type Problem, warning } from "../common/diagnostic.ts";
import { encodingProblems } from "./encoding.ts";
import { findNearMiss, splitFrontMatter } from "./front-matter.ts";
import { isPasswordKey, markUnreadable, type PrivacyMarks, readMarks } from "./marks.ts";
import { parseProperties, type Property } from "./parse-properties.ts";

export type { Property, PropertyValue } from "./parse-properties.ts";

export interface NoteSource {
  body: string;
  /** The file line, from 1, of the body's first line. */
  bodyLine: number;
  /** Each key once, and never `password`. */
  properties: Property[];
  marks: PrivacyMarks;
  problems: Problem[];
}

const SYNTAX_REMEDY = {
  yaml: 'Write "name: value", with a space after the colon, and put quotes around a value that holds a colon or starts with a sign such as @.',
  toml: 'Write name = "value", with quotes around text.',
};
const FENCE_REMEDY =
  'Properties go in one block: "---" on the very first line, and another "---" after the last of them.';

/** What a crash or an unfinished download leaves in place of text. */
// eslint-disable-next-line no-control-regex -- see above
const ZERO_FILLED = /^\x00+$|^\x00{4}|\x00{64}/;

/** Splits a note into its properties and its body. A pure function that returns plain data, and never throws. */
export function readNote(bytes: Uint8Array): NoteSource {
  const text = decodeText(bytes);
  if (text.includes("\0") && ZERO_FILLED.test(text)) return damagedNote();
  const note = splitFrontMatter(text);
  const { frontMatter, body, bodyLine } = note;
  const { properties, broken } = frontMatter ? parseProperties(frontMatter) : { properties: [], broken: [] };
  const problems: Problem[] = [];
  const marks = readMarks(properties, problems);
  problems.push(...encodingProblems(bytes, text));

  const remedy = SYNTAX_REMEDY[frontMatter?.language ?? "yaml"];
  let wasProse = false;
  for (const piece of broken) {
    if (markUnreadable(marks, piece, remedy, problems)) continue;
    const key = /^[\s{"']*([\p{L}\d_][\p{L}\d_ -]{0,40})["']?[:=]/u.exec(piece.source)?.[1]?.trim();
    // Prose between two rules would otherwise get a warning for each line.
    if (!key && wasProse) continue;
    wasProse = !key;
    const subject = key ? `The property "${key}"` : "This part of the properties";
    problems.push(
      warning("front-matter", `${subject} cannot be read, and is left out. ${remedy}`, { line: piece.line }),
    );
  }
  const nearMiss = findNearMiss(note);
  if (nearMiss) {
    markUnreadable(marks, { source: nearMiss.source, line: bodyLine + nearMiss.linesBefore }, FENCE_REMEDY, problems);
  }
  return { body, bodyLine, properties: keptProperties(properties, problems), marks, problems };
}

/** A canvas, base or plain drawing, which has no front matter. */
export function readWhole(bytes: Uint8Array): NoteSource {
  const body = decodeText(bytes);
  const marks = { marked: false, drawing: false };
  return { body, bodyLine: 1, properties: [], marks, problems: encodingProblems(bytes, body) };
}

/** The part that is lost may have said `publish: false`. */
function damagedNote(): NoteSource {
  const message =
    "This note is damaged or not fully downloaded: it holds zeros in place of text, so it stays private. Let your sync service finish, or restore the note from a backup.";
  const marks = { marked: false, drawing: false, unreadable: "it is damaged or not fully downloaded" };
  return { body: "", bodyLine: 1, properties: [], marks, problems: [warning("damaged-file", message, { line: 1 })] };
}

/** Apart from `readNote`, whose result is cached. */
export function readPassword(bytes: Uint8Array): string | undefined {
  const { frontMatter } = splitFrontMatter(decodeText(bytes));
  const value = frontMatter && parseProperties(frontMatter).properties.find(({ key }) => isPasswordKey(key))?.value;
  return typeof value === "number" || (typeof value === "string" && value.trim() !== "") ? String(value) : undefined;
}

function keptProperties(properties: readonly Property[], problems: Problem[]): Property[] {
  const byKey = new Map<string, Property>();
  for (const property of properties) {
    const { key, line } = property;
    if (byKey.has(key)) {
      problems.push(warning("front-matter", `The property "${key}" stands twice. Remove one of the two.`, { line }));
    }
    byKey.set(key, property);
  }
  return [...byKey.values()].filter(({ key }) => !isPasswordKey(key));
}
