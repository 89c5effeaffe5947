import { decodeLatin1, decodeUtf8, isUtf8 } from "#bytes";
import { viewOf } from "./binary.ts";
import { warning, type Problem } from "./diagnostic.ts";
import { countNewlines } from "./text.ts";

/** Bytes 0x80 to 0x9F of Windows-1252. Some versions of Node decode them as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** In text read as Latin-1: one UTF-8 sequence, or else one stray byte. */
const SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/**
 * Signs of the wrong code page: four accented letters in a row (Cyrillic, Chinese), or symbols inside a word (Polish).
 */
const GARBLED = /(?=.{0,3}[À-ÿƒ])[\x80-\x9f¡-ÿƒ‚„†‡ˆ‰Š‹ŒŽ˜š›œžŸ]{4}|[a-z][³¹¿¾][a-z]/;
const SAMPLE_BYTES = 4096;

type ByteOrder = "little" | "big";

/** The text of a file as people's editors save it, with `\n` line ends and no byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  let text = decodeBytes(bytes);
  if (text.charCodeAt(0) === 0xfeff) text = text.replace(/^\ufeff+/, "");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** The offset at which decoded text first looks like another code page read as Windows-1252, or -1. */
export function findGarbled(bytes: Uint8Array, text: string): number {
  if (isUtf8(bytes) || bytes.includes(0)) return -1;
  return text.search(GARBLED);
}

function decodeBytes(bytes: Uint8Array): string {
  const start = bytes.length >= 4 ? viewOf(bytes).getUint32(0) : 0;
  if (start === 0xfffe0000 || startsAsUtf32(bytes, 0)) return decodeUtf32(bytes, "little");
  if (start === 0x0000feff || startsAsUtf32(bytes, 3)) return decodeUtf32(bytes, "big");
  const order = utf16Order(bytes);
  if (order) return decodeUtf16(bytes, order);
  return isUtf8(bytes) ? decodeUtf8(bytes) : decodeLegacy(bytes);
}

/** Two ASCII characters, each with three zero bytes. */
function startsAsUtf32(bytes: Uint8Array, side: number): boolean {
  if (bytes.length < 8 || bytes[1] !== 0) return false;
  return bytes.subarray(0, 8).every((byte, at) => (at % 4 === side ? isAsciiText(byte) : byte === 0));
}

function utf16Order(bytes: Uint8Array): ByteOrder | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  if (!bytes.includes(0)) return undefined;

  // UTF-16 without a byte-order mark shows in its ASCII characters: each has a zero byte, always on the same side.
  const startsWide = (side: number): boolean =>
    [0, 2].every((at) => isAsciiText(bytes[at + side] ?? 0) && bytes[at + 1 - side] === 0);
  // ASCII front matter at the start is proof enough, even if the text below has few ASCII characters.
  if (startsWide(0)) return "little";
  if (startsWide(1)) return "big";
  const end = Math.min(bytes.length, SAMPLE_BYTES);
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < end; at += 2) {
    if (bytes[at + 1] === 0 && isAsciiText(bytes[at]!)) little++;
    else if (bytes[at] === 0 && isAsciiText(bytes[at + 1]!)) big++;
  }
  const most = Math.max(little, big);
  const isDense = most > 1 && most >= end / 16;
  const isOneSided = most > 2 * Math.min(little, big);
  const isOtherScript = bytes.length % 2 === 0 && !isUtf8(bytes) && (most > 1 || end < 64);
  if (!isOneSided || !(isDense || isOtherScript)) return undefined;
  return little > big ? "little" : "big";
}

function isAsciiText(byte: number): boolean {
  return byte === 0x0a || (byte >= 0x20 && byte < 0x7f);
}

function decodeUtf16(bytes: Uint8Array, order: ByteOrder): string {
  const view = viewOf(bytes);
  let text = "";
  for (let at = 0; at + 2 <= bytes.length; at += 2) text += String.fromCharCode(view.getUint16(at, order === "little"));
  return text;
}

function decodeUtf32(bytes: Uint8Array, order: ByteOrder): string {
  const view = viewOf(bytes);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, order === "little");
    text += String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }
  return text;
}

/** Decodes Windows-1252, or UTF-8 that has Windows-1252 text pasted into it. */
function decodeLegacy(bytes: Uint8Array): string {
  const latin1 = decodeLatin1(bytes);
  let sequencesAhead = 0;
  for (const [match] of latin1.matchAll(SEQUENCE_OR_BYTE)) sequencesAhead += match.length > 1 ? 1 : -1;
  const isMostlyUtf8 = sequencesAhead >= 0 || latin1.startsWith("\xef\xbb\xbf");
  if (!isMostlyUtf8) return latin1.replace(/[\x80-\x9f]/g, fromWindows1252);
  return latin1.replace(SEQUENCE_OR_BYTE, (match) =>
    match.length > 1 ? decodeUtf8(Uint8Array.from(match, (byte) => byte.charCodeAt(0))) : fromWindows1252(match),
  );
}

function fromWindows1252(byte: string): string {
  return WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;
}

/** Returns a warning if the bytes seem to be in a code page that `decodeText` doesn't know. */
export function encodingProblems(bytes: Uint8Array, text: string): Problem[] {
  const garbled = findGarbled(bytes, text);
  if (garbled === -1) return [];
  const message =
    "This file is saved in an old encoding, so some of its letters come out wrong. Open it in a text editor and save it as UTF-8.";
  return [warning("encoding", message, { line: 1 + countNewlines(text, 0, garbled) })];
}
