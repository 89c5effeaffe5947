// `#bytes` outside Node. ../node/bytes.ts describes each function.
import { sha256 as digest } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

/** A function call takes a limited number of arguments. */
const CHARACTERS_AT_ONCE = 8192;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const strictDecoder = new TextDecoder("utf-8", { fatal: true });

export function sha256(content: string | Uint8Array): string {
  return bytesToHex(digest(typeof content === "string" ? encodeUtf8(content) : content));
}

export function checksum(parts: readonly Uint8Array[]): string {
  return bytesToHex(parts.reduce((state, part) => state.update(part), digest.create()).digest()).slice(0, 8);
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function utf8Length(text: string): number {
  return encodeUtf8(text).length;
}

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function decodeUtf8(bytes: Uint8Array, start?: number, end?: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** `TextDecoder` would read Latin-1 as Windows-1252. */
export function decodeLatin1(bytes: Uint8Array, start?: number, end?: number): string {
  const part = bytes.subarray(start, end);
  let text = "";
  for (let at = 0; at < part.length; at += CHARACTERS_AT_ONCE)
    text += String.fromCharCode(...part.subarray(at, at + CHARACTERS_AT_ONCE));
  return text;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(decodeLatin1(bytes));
}

export function fromBase64(text: string): Uint8Array {
  const digits = text.replace(/=.*|[^\w+/=-]/gs, "").replace(/[-_]/g, (sign) => (sign === "-" ? "+" : "/"));
  // One digit left over is less than a byte, and `atob` refuses it.
  const binary = atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}

export function indexOfAscii(bytes: Uint8Array, text: string, from = 0): number {
  const wanted = encodeUtf8(text);
  for (let at = bytes.indexOf(wanted[0]!, from); at !== -1; at = bytes.indexOf(wanted[0]!, at + 1))
    if (sameBytes(wanted, bytes.subarray(at, at + wanted.length))) return at;
  return -1;
}
