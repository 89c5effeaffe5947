import { decodeLatin1 } from "#bytes";
import { viewOf } from "../common/binary.ts";

const [APP0, APP2, APP14, APP15, COMMENT, SCAN, END] = [0xe0, 0xe2, 0xee, 0xef, 0xfe, 0xda, 0xd9];
/** The application segments that are needed to show the picture, with the bytes that each starts with. */
const NEEDED = new Map([
  [APP0, "JFIF\0"],
  [APP2, "ICC_PROFILE\0"],
  [APP14, "Adobe"],
]);
const JFIF_WITHOUT_THUMBNAIL = 16;

/** The parts of a JPEG that a viewer needs. Data after the picture, such as a phone's video clip, is dropped. */
export function jpegParts(bytes: Uint8Array): Uint8Array[] | undefined {
  const parts = [bytes.subarray(0, 2)];
  for (let at = nextMarker(bytes, 2); at !== -1;) {
    const marker = bytes[at + 1]!;
    if (marker === END) return [...parts, bytes.subarray(at, at + 2)];
    if (at + 4 > bytes.length) break;
    const end = at + 2 + viewOf(bytes).getUint16(at + 2);
    const next = nextMarker(bytes, end);
    const segment = bytes.subarray(at, marker === SCAN ? next : end);
    const label = NEEDED.get(marker);
    if (marker !== COMMENT && (marker < APP0 || marker > APP15)) parts.push(segment);
    else if (label && decodeLatin1(segment, 4, 4 + label.length) === label)
      parts.push(marker === APP0 ? withoutThumbnail(segment) : segment);
    at = next;
  }
  return undefined;
}

/** Passes over padding, and over the escapes and restart markers in a scan. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at !== -1; at = bytes.indexOf(0xff, at + 1)) {
    const code = bytes[at + 1] ?? 0;
    if (code !== 0 && code !== 0xff && (code < 0xd0 || code > 0xd7)) return at;
  }
  return -1;
}

function withoutThumbnail(jfif: Uint8Array): Uint8Array {
  const segment = new Uint8Array(JFIF_WITHOUT_THUMBNAIL + 2);
  segment.set(jfif.subarray(0, JFIF_WITHOUT_THUMBNAIL));
  viewOf(segment).setUint16(2, JFIF_WITHOUT_THUMBNAIL);
  return segment;
}
