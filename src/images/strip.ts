import { concatBytes, decodeLatin1 } from "#bytes";
import { viewOf } from "../common/binary.ts";
import { jpegParts } from "./strip-jpeg.ts";

/** Pixels, colour, density and animation. */
const PNG_CHUNKS = new Set(
  "IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB iCCP cICP mDCV cLLI sBIT bKGD pHYs acTL fcTL fdAT".split(" "),
);
const WEBP_CHUNKS = new Set(["VP8 ", "VP8L", "VP8X", "ALPH", "ICCP", "ANIM", "ANMF"]);
const WEBP_EXIF_AND_XMP_FLAGS = 0b1100;
const GIF_APPLICATIONS = new Set(["NETSCAPE2.0", "ANIMEXTS1.0", "ICCRGBG1012"]);

/**
 * A JPEG, PNG, WebP or GIF with only the parts that are known to be needed to show it. No pixel changes.
 * Undefined for another format, or a damaged file.
 */
export function stripMetadata(bytes: Uint8Array): Uint8Array | undefined {
  const parts = partsOf(bytes);
  return parts && concatBytes(parts);
}

/** The codec sees only the first frame of an animated PNG. */
export function isAnimatedPng(bytes: Uint8Array): boolean {
  return pngParts(bytes)?.some((chunk) => decodeLatin1(chunk, 4, 8) === "acTL") ?? false;
}

function partsOf(bytes: Uint8Array): Uint8Array[] | undefined {
  const start = decodeLatin1(bytes, 0, 12);
  if (start.startsWith("\xff\xd8\xff")) return jpegParts(bytes);
  if (start.startsWith("\x89PNG")) return pngParts(bytes);
  if (start.startsWith("RIFF") && start.endsWith("WEBP")) return webpParts(bytes);
  return start.startsWith("GIF8") ? gifParts(bytes) : undefined;
}

function pngParts(bytes: Uint8Array): Uint8Array[] | undefined {
  const parts = [bytes.subarray(0, 8)];
  for (let at = 8, end; at + 12 <= bytes.length; at = end) {
    end = at + 12 + viewOf(bytes).getUint32(at);
    const type = decodeLatin1(bytes, at + 4, at + 8);
    if (PNG_CHUNKS.has(type)) parts.push(bytes.subarray(at, end));
    if (type === "IEND") return parts;
  }
  return undefined;
}

function webpParts(bytes: Uint8Array): Uint8Array[] | undefined {
  const length = 8 + viewOf(bytes).getUint32(4, true);
  if (length > bytes.length) return undefined;
  const header = new Uint8Array(bytes.subarray(0, 12));
  const parts = [header];
  for (let at = 12, end; at + 8 < length; at = end) {
    const size = viewOf(bytes).getUint32(at + 4, true);
    if (at + 8 + size > length) return undefined;
    end = at + 8 + size + (size % 2);
    const type = decodeLatin1(bytes, at, at + 4);
    if (!WEBP_CHUNKS.has(type)) continue;
    const chunk = new Uint8Array(bytes.subarray(at, end));
    if (type === "VP8X") chunk[8]! &= ~WEBP_EXIF_AND_XMP_FLAGS;
    parts.push(chunk);
  }
  viewOf(header).setUint32(4, parts.reduce((sum, part) => sum + part.length, 0) - 8, true);
  return parts;
}

function gifParts(bytes: Uint8Array): Uint8Array[] | undefined {
  const [FRAME, EXTENSION, END, CONTROL, APPLICATION] = [0x2c, 0x21, 0x3b, 0xf9, 0xff];
  const paletteSize = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  const parts = [bytes.subarray(0, 13 + paletteSize(bytes[10]))];
  for (let at = parts[0]!.length, end; at < bytes.length; at = end) {
    const [kind, label] = [bytes[at], bytes[at + 1]];
    if (kind === END) return [...parts, bytes.subarray(at, at + 1)];
    if (kind !== FRAME && kind !== EXTENSION) break;
    end = at + (kind === FRAME ? 11 + paletteSize(bytes[at + 9]) : 2);
    while (bytes[end]) end += bytes[end]! + 1;
    end++;
    const isKnown = label === APPLICATION && GIF_APPLICATIONS.has(decodeLatin1(bytes, at + 3, at + 14));
    if (kind === FRAME || label === CONTROL || isKnown) parts.push(bytes.subarray(at, end));
  }
  return undefined;
}
