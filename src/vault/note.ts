import { decodeText, encodingProblems } from "../common/decode.ts";
import { type Problem, warning } from "../common/diagnostic.ts";
import { countNewlines } from "../common/text.ts";
import type { FileSystem } from "../host/file-system.ts";
import type { VaultFile } from "./files/scan.ts";
import { lettersOf, PRIVACY_KEYS } from "./privacy/keys.ts";
import { inBody, inBrokenPieces, inProperties } from "./privacy/near-miss-candidates.ts";
import { applyNearMisses } from "./privacy/near-misses.ts";
import { isPasswordKey, type NotePrivacy, readPrivacy } from "./privacy/note-privacy.ts";
import { strayTagsInFrontMatter, type StrayTag } from "./privacy/stray-tags.ts";
import { withoutPropertyComments } from "./properties/comments.ts";
import { splitFrontMatter } from "./properties/front-matter.ts";
import { parseProperties, type Property } from "./properties/parse.ts";
import { readWholeProperties } from "./properties/whole-file.ts";

export interface NoteSource {
  body: string;
  /** The file line, from 1, of the body's first line. */
  bodyLine: number;
  /** Each key once, without comments, and never `password`. */
  properties: Property[];
  privacy: NotePrivacy;
  problems: Problem[];
  strayTags?: StrayTag[];
}

const SYNTAX_REMEDY = {
  yaml: 'Write "name: value", with a space after the colon, and put quotes around a value that holds a colon or starts with a sign such as @.',
  toml: 'Write name = "value", with quotes around text.',
};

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
  const privacy = readPrivacy(properties, problems);
  problems.push(...encodingProblems(bytes, text));

  const candidates = [
    ...inProperties(properties),
    ...inBrokenPieces(frontMatter?.source ?? "", broken),
    ...inBody(note),
  ];
  const nearMissed = applyNearMisses(privacy, candidates, properties, problems);

  const remedy = SYNTAX_REMEDY[frontMatter?.language ?? "yaml"];
  let wasProse = false;
  for (const piece of broken) {
    const lastLine = piece.line + countNewlines(piece.source);
    if (nearMissed.some((line) => line >= piece.line && line <= lastLine)) continue;
    const key = /^[\s{"']*([\p{L}\d_][\p{L}\d_ -]{0,40})["']?[:=]/u.exec(piece.source)?.[1]?.trim();
    // Warn only once for a run of prose between two `---` rules, and not for each line.
    if (!key && wasProse) continue;
    wasProse = !key;
    const subject = key ? `The property "${key}"` : "This part of the properties";
    problems.push(
      warning("front-matter", `${subject} cannot be read, and is left out. ${remedy}`, { line: piece.line }),
    );
  }
  const strayTags = frontMatter && strayTagsInFrontMatter(frontMatter.source, 2);
  return { body, bodyLine, properties: keptProperties(properties, problems), privacy, problems, strayTags };
}

/** A canvas, base or plain drawing, which has no front matter. Of its properties, only the privacy keys count. */
export function readWhole(bytes: Uint8Array): NoteSource {
  const body = decodeText(bytes);
  const { properties: all, candidates, isCanvas } = readWholeProperties(body);
  const problems = encodingProblems(bytes, body);
  const properties = all.filter(({ key }) => PRIVACY_KEYS.some(({ letters }) => letters === lettersOf(key)));
  const privacy = readPrivacy(properties, problems);
  applyNearMisses(privacy, candidates, properties, problems);
  if (privacy.password && !isCanvas) {
    delete privacy.password;
    privacy.unreadable ??= "a base cannot have a password";
    const message =
      "A base cannot have a password, so it stays private. Remove the password, and embed the base in a note that has one.";
    problems.push(warning("privacy-value", message, { line: properties.find(({ key }) => isPasswordKey(key))?.line }));
  }
  // No key makes a base public, since a base can show any property.
  const notePrivacy = { ...privacy, marked: privacy.marked && !!isCanvas, drawing: false };
  return { body, bodyLine: 1, properties: keptProperties(properties, problems), privacy: notePrivacy, problems };
}

/** A damaged note stays private, since the lost part may have said `publish: false`. */
function damagedNote(): NoteSource {
  const message =
    "This note is damaged or not fully downloaded: it holds zeros in place of text, so it stays private. Let your sync service finish, or restore the note from a backup.";
  const privacy = { marked: false, drawing: false, unreadable: "it is damaged or not fully downloaded" };
  return { body: "", bodyLine: 1, properties: [], privacy, problems: [warning("damaged-file", message, { line: 1 })] };
}

/** Separate from `readNote`, so that the password never reaches the cache. */
export function readPassword(bytes: Uint8Array): string | undefined {
  const text = decodeText(bytes);
  const { frontMatter } = splitFrontMatter(text);
  const { properties } = frontMatter ? parseProperties(frontMatter) : readWholeProperties(text);
  const value = properties.find(({ key }) => isPasswordKey(key))?.value;
  return typeof value === "number" || (typeof value === "string" && value.trim() !== "") ? String(value) : undefined;
}

function keptProperties(properties: readonly Property[], problems: Problem[]): Property[] {
  const byKey = new Map<string, Property>();
  for (const property of withoutPropertyComments(properties)) {
    const { key, line } = property;
    if (byKey.has(key)) {
      problems.push(warning("front-matter", `The property "${key}" stands twice. Remove one of the two.`, { line }));
    }
    byKey.set(key, property);
  }
  return [...byKey.values()].filter(({ key }) => !isPasswordKey(key));
}

/** Privacy keys stand near the top, and a text file can be of any size. */
const MOST_BYTES = 1_000_000;

type Peeked = Omit<NoteSource, "body" | "bodyLine">;

/** Keyed by identity, since a scan makes a new object for a file that may have changed. */
const peeked = new WeakMap<VaultFile, Peeked>();

/** Reads only a file's properties, without compiling it. Throws if the file cannot be opened. */
export function peekNote(fs: FileSystem, file: VaultFile): Peeked {
  const known = peeked.get(file);
  if (known) return known;
  const { properties, privacy, problems } = readNote(fs.readPart(file.diskPath, 0, Math.min(file.size, MOST_BYTES)));
  peeked.set(file, { properties, privacy, problems });
  return { properties, privacy, problems };
}
