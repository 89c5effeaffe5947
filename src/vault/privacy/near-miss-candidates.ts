import { memoize } from "../../common/memoize.ts";
import type { SplitNote } from "../properties/front-matter.ts";
import type { Piece, Property, PropertyValue } from "../properties/parse.ts";
import { lettersOf, PRIVACY_KEYS } from "./keys.ts";

/** Where a candidate was found. The likelier it is that properties were meant there, the looser the match may be. */
export type Place =
  /** In properties that do not parse. */
  | "broken"
  /** In a block at the very top that only just fails to be front matter. */
  | "top-block"
  /** In a `---` block below some text. */
  | "lower-block"
  /** Among the properties, as a key of its own. */
  | "property"
  /** Under another key, or in a list. */
  | "nested"
  /** In a `key:: value` field. */
  | "field"
  /** In the front matter of a card on a canvas. */
  | "card"
  /** In text that may be prose. */
  | "text";

/** A key and a value that may be an attempt to restrict a note. */
export interface Candidate {
  key: string;
  value: PropertyValue;
  line: number;
  place: Place;
}

/** A stray block must start within this many lines. */
const TOP_LINES = 10;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;
/** A key in YAML, JSON or TOML, at the start of a line or within braces. The value is matched by a lookahead. */
const PAIR = /(?:^\s*|[{,])([^:=：{,]{1,240})[:=：]+(?=([^,}]{0,200}))/g;
const AROUND_KEY = /^[\s?>*"'“”‘’-]+|[\s*"'“”‘’]+$/g;
/** A key that lost the line break before it. */
const JOINED_KEY = new RegExp(`(?<=\\S)(${PRIVACY_KEYS.map(({ name }) => name).join("|")})(?::(.{0,200})|$)`, "i");
/** Dashes with one stray character at most, dashes that an editor "improved", or dashes that touch other text. */
const FENCE_LIKE =
  /^(?:[-+]{2,}.?[-+]*|[-+]?.[-+]{2,}|.?[-–—]*[–—][-–—]*|(?:-{3,}|\+{3})(?:ya?ml|toml|json))$|^[^|]*[^|-]---$/;
const FENCE_BEFORE_KEY = /^\s*(?:[-–—]{2,20}|[–—]|\+{3,20})\s*(?=[\w-]{1,60}:)/;
/** On a note's first line: the JSON properties of Hugo and Hexo, or a comment around the keys. */
const OTHER_OPENER = /^(?:\{[ \t]*(?:$|(?="))|;;;|%%|<!--)\s*/;
const OTHER_CLOSER = /^\}|;;;|%%|-->/;
const PROPERTY_LIKE = /^(?:[\s#{}[\]-]|[^:=]{1,60}[:=：])/;
const CODE_FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?=[^`]*$)|~{3,})(.*)/;
const INDENTED = /^(?: {4}|\t)/;
const LIST_ITEM = /^[\s>]*(?:[-*+]|\d+[.)])\s+(?:\[.\]\s)?/;
const CODE_SPAN = /(?<!`)(`+)(?!`).{1,1000}?(?<!`)\1(?!`)/g;
const FIELD = /(?:^|[[(]|%%|<!--)([^:[\]()%]{1,40})::(?=(\[*[^\])]{0,200}))/g;

/** Each property, and the keys at any depth under it. */
export function* inProperties(properties: readonly Property[]): Generator<Candidate> {
  for (const property of properties) {
    yield { key: property.key, value: property.value, line: property.line, place: "property" };
    if (typeof property.value === "object") yield* under(property.value, property.line, false);
  }
}

function* under(value: PropertyValue, line: number, isItem: boolean): Generator<Candidate> {
  if (typeof value === "string" && isItem && value.includes(":")) {
    const colon = value.indexOf(":");
    yield { key: value.slice(0, colon), value: value.slice(colon + 1), line, place: "text" };
  } else if (Array.isArray(value)) {
    for (const item of value) yield* under(item, line, true);
  } else if (typeof value === "object" && value !== null) {
    for (const [key, inner] of Object.entries(value)) {
      yield { key: (isItem && JOINED_KEY.exec(key)?.[1]) || key, value: inner, line, place: "nested" };
      yield* under(inner, line, false);
    }
  }
}

/** The pieces of the front matter that did not parse. A stray line break may have cut a key or a value in two. */
export function* inBrokenPieces(source: string, pieces: readonly Piece[]): Generator<Candidate> {
  const all = pieces.length > 0 ? ["", "", ...source.split("\n")] : [];
  for (const piece of pieces) {
    for (const [offset, text] of piece.source.split("\n").entries()) {
      const line = piece.line + offset;
      if (/^\s*(?:#|$)/.test(text)) continue;
      yield* inLine(text, line, "broken");
      const joined = JOINED_KEY.exec(text);
      if (joined?.[2]) yield { key: joined[1]!, value: joined[2], line, place: "nested" };
      for (const whole of [text, text + (all[line + 1] ?? ""), (all[line - 1] ?? "") + text]) {
        const runOn = withoutColon(whole);
        // A text that merely starts like a key, such as "Passwords are…", counts only in lower case.
        if (runOn && !whole.startsWith("#")) yield { ...runOn, line, place: "text" };
      }
    }
  }
}

export function* inLine(typed: string, line: number, place: Place, next = ""): Generator<Candidate> {
  const text = typed.replace(INVISIBLE, "");
  if (/^\s*#/.test(text)) return;
  for (const [, key, value] of /[:=：]/.test(text) ? text.matchAll(PAIR) : []) {
    const given = value!.replace(/\s#.*/, "").trim() || (/^\s*-\s+(.*)/.exec(next)?.[1] ?? "");
    yield { key: key!.replace(AROUND_KEY, ""), value: given, line, place };
  }
  const spaced = /^[\s-]*([\w-]+)[ ;]+(true|false|yes|no)\s*$/i.exec(text);
  if (spaced) yield { key: spaced[1]!, value: spaced[2]!, line, place: "text" };
}

/** Reads a line whose colon is lost or misplaced. */
function withoutColon(text: string): { key: string; value: string } | undefined {
  const letters = lettersOf(text.slice(0, 200));
  const key = PRIVACY_KEYS.findLast((key) => letters.startsWith(key.letters));
  if (!key) return undefined;
  return {
    key: /^\P{L}*\p{Lu}/u.test(text) ? key.name.toUpperCase() : key.name,
    value: letters.slice(key.letters.length),
  };
}

/** Blocks near the top that were meant as properties, and inline fields anywhere. Code is passed over. */
export function* inBody({ body, bodyLine, frontMatter }: SplitNote): Generator<Candidate> {
  const blank = /^[\s\u200b-\u200f\u2060]*/.exec(body)![0].split("\n").length - 1;
  const top = body.split("\n", blank + TOP_LINES);
  const hasFields = body.includes("::");
  const first = top[blank] ?? "";
  if (OTHER_OPENER.test(first)) yield* inOtherBlock(body.split("\n", blank + 100).slice(blank), bodyLine + blank);
  if (!hasFields && !/^[\w-]+ ?:/.test(first) && !top.some(opensBlock)) return;

  const lines = body.split("\n");
  // Properties that lack their opening dashes, or that are just below the closing ones.
  for (let at = blank; at < top.length && /^(?:[\w-]+ ?:(?!:)|\s*- )/.test(lines[at]!); at++) {
    if (at === blank && LIST_ITEM.test(first)) break;
    for (const candidate of inLine(lines[at]!, bodyLine + at, "text", lines[at + 1])) {
      if (lines[at]!.startsWith(candidate.key)) yield candidate;
    }
  }
  for (const at of outsideCode(hasFields ? lines : top, blank)) {
    const text = lines[at]!;
    if (at < top.length && opensBlock(text)) {
      const isQuoted = text.startsWith(">") && lines[at + 1]?.startsWith(">");
      if (!isQuoted) yield* inBlock(lines, at, bodyLine, at === blank, at === blank && !frontMatter);
    }
    if (!text.includes("::")) continue;
    const prose = text.replace(CODE_SPAN, "code").replace(LIST_ITEM, "").trimStart();
    for (const [, key, value] of prose.matchAll(FIELD))
      yield { key: key!, value: value!.replace(/%%.*|-->.*/, ""), line: bodyLine + at, place: "field" };
  }
}

function* inOtherBlock([first, ...rest]: string[], firstLine: number): Generator<Candidate> {
  const lines = [first!.replace(OTHER_OPENER, ""), ...rest];
  const isJson = /^[{;]/.test(first!);
  for (const [at, text] of lines.entries()) {
    const end = text.search(OTHER_CLOSER);
    if (CODE_FENCE.test(text) || (isJson && text.trim() === "" && at > 0)) return;
    const inside = end === -1 ? text : text.slice(0, end);
    for (const candidate of inLine(inside, firstLine + at, "text")) {
      // People jot down passwords and audiences in comments, so only a true or false value counts there.
      const isSwitch = inside.startsWith(`${candidate.key}: `) && /^(?:true|false)$/i.test(String(candidate.value));
      if (isJson || isSwitch) yield candidate;
    }
    if (end !== -1 || (isJson && at === 0 && /\}\s*$/.test(text))) return;
  }
}

function opensBlock(line: string): boolean {
  return /--|[–—]|\+\+|-.-/.test(line) && startsWithFence(line);
}

const startsWithFence = memoize((line) => isFence(line) || FENCE_BEFORE_KEY.test(line.replace(INVISIBLE, "")));

function isFence(line: string): boolean {
  return line.length < 500 && /[-+–—]/.test(line) && FENCE_LIKE.test(line.replace(INVISIBLE, "").replace(/\s/g, ""));
}

function* inBlock(
  lines: string[],
  opening: number,
  bodyLine: number,
  isTop: boolean,
  opensFile: boolean,
): Generator<Candidate> {
  let end = opening + 1;
  while (end < lines.length && !isFence(lines[end]!) && !CODE_FENCE.test(lines[end]!)) end++;
  const isClosed = end < lines.length && isFence(lines[end]!);
  const startsAtOnce = !!lines[opening + 1]?.trim();
  const place = isTop ? "top-block" : startsAtOnce ? "lower-block" : "text";

  const onFence = lines[opening]!.replace(INVISIBLE, "");
  if (FENCE_BEFORE_KEY.test(onFence)) yield* inLine(onFence.replace(FENCE_BEFORE_KEY, ""), bodyLine + opening, place);
  // The last line may hold a key that touches the closing dashes.
  for (let at = opening + 1; at < end + Number(isClosed); at++) {
    const text = lines[at]!;
    // The dashes may be a plain rule, so the block ends at the first paragraph of prose.
    const startsParagraph = at === opening + 1 ? !opensFile : lines[at - 1]!.trim() === "";
    if (!(opensFile && isClosed) && startsParagraph && text !== "" && !PROPERTY_LIKE.test(text)) return;
    yield* inLine(text.replace(CODE_SPAN, "code"), bodyLine + at, place, lines[at + 1]);
  }
}

/** The indexes of the lines, from `start` on, that are in no fenced or indented code. */
function* outsideCode(lines: string[], start: number): Generator<number> {
  let fence: string | undefined;
  let allowsIndentedCode = false;
  let isInList = false;
  for (let at = start; at < lines.length; at++) {
    const text = lines[at]!;
    const [, marker, info] = CODE_FENCE.exec(text) ?? [];
    if (fence) {
      if (marker?.startsWith(fence) && info!.trim() === "") fence = undefined;
    } else if (text.trim() === "") {
      allowsIndentedCode = !isInList;
    } else if (!allowsIndentedCode || !INDENTED.test(text)) {
      allowsIndentedCode = false;
      if (!/^\s/.test(text) || !isInList) isInList = LIST_ITEM.test(text);
      fence = marker;
      if (!fence) yield at;
    }
  }
}
