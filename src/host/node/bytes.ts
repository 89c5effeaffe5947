// `#bytes` on Node. These functions are hot, so each is native. ../web/bytes.ts gives the same answers without Node.
import { isUtf8 as isValidUtf8 } from "node:buffer";
import { hash } from "node:crypto";
import { crc32 } from "node:zlib";

function asBuffer(bytes: Uint8Array): Buffer {
  return bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The hash as hex. */
export function sha256(content: string | Uint8Array): string {
  return hash("sha256", content, "hex");
}

/** A quick checksum, good only for noticing damage. Its value differs between platforms. */
export function checksum(parts: readonly Uint8Array[]): string {
  // Empty parts are skipped: an empty buffer may have a null pointer, which makes zlib reset the sum.
  return String(parts.reduce((sum, part) => (part.length > 0 ? crc32(part, sum) : sum), 0));
}

export function isUtf8(bytes: Uint8Array): boolean {
  return isValidUtf8(bytes);
}

export function utf8Length(text: string): number {
  return Buffer.byteLength(text);
}

export function encodeUtf8(text: string): Uint8Array {
  return Buffer.from(text);
}

/** A byte-order mark stays in the text. */
export function decodeUtf8(bytes: Uint8Array, start?: number, end?: number): string {
  return asBuffer(bytes).toString("utf8", start, end);
}

/** One character for each byte. */
export function decodeLatin1(bytes: Uint8Array, start?: number, end?: number): string {
  return asBuffer(bytes).toString("latin1", start, end);
}

export function toBase64(bytes: Uint8Array): string {
  return asBuffer(bytes).toString("base64");
}

/** Skips characters that are not base64, and stops at the first `=`. */
export function fromBase64(text: string): Uint8Array {
  return Buffer.from(text, "base64");
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat(parts);
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

/** The next offset of this ASCII text in the bytes, or -1. */
export function indexOfAscii(bytes: Uint8Array, text: string, from = 0): number {
  return asBuffer(bytes).indexOf(text, from, "latin1");
}
