import { decodeLatin1, indexOfAscii } from "#bytes";
import { mediaKindOf } from "../common/media.ts";
import { extensionOf } from "../vault/paths.ts";
import { isRaster } from "./codec.ts";
import { stripMetadata } from "./strip.ts";

/** Videos and camera formats whose metadata can lie where a search of the bytes does not find it. */
const OPAQUE = new Set(
  "3g2 3gp avi m2ts mpeg mpg mts wmv heic heif hif jp2 jxl psd arw cr2 cr3 dng nef orf pef raf raw rw2 srw".split(" "),
);
const XMP_PLACE = /:GPS(?:Dest)?L(?:at|ong)itude|photoshop:City|Iptc4xmp(?:Core|Ext):Location/;
const MOVIE_PLACE = /\xa9xyz[^]{4,20}[+-]\d|com\.apple\.quicktime\.location|\0\0.loci\0{4}/s;
// eslint-disable-next-line no-control-regex -- the tags of IPTC's city and sub-location are binary
const IPTC_PLACE = /8BIM\x04\x04[^]{0,4096}?\x1c\x02[\x5a\x5c]\0/;
/** Metadata that is compressed or written as text: PNG's text chunks, and photos inside an SVG. */
// eslint-disable-next-line no-control-regex -- the compression flag is binary
const ENCODED = /Raw profile type|zTXt[ -~]{1,79}\0\0|iTXt[ -~]{1,79}\0\x01|data:image\/(?:jpe?g|hei[cf]|tiff)/;
const [GPS_DIRECTORY, LATITUDE, LONGITUDE] = [0x8825, 2, 4];

/** Whether a file holds the location where it was made. `bytes` may be only a part of a large file. */
export function findLocation(path: string, bytes: Uint8Array): "holds" | "may hold" | undefined {
  const text = decodeLatin1(bytes);
  const kind = mediaKindOf(path);
  const isOpaque = kind === "video" || OPAQUE.has(extensionOf(path));
  const isText = !bytes.includes(0) && kind !== "image";
  if (isText && !isOpaque && !isRaster(path)) return undefined;
  if (hasExifPosition(bytes) || [XMP_PLACE, MOVIE_PLACE, IPTC_PLACE].some((place) => place.test(text))) return "holds";
  return isOpaque || ENCODED.test(text) || (isRaster(path) && !stripMetadata(bytes)) ? "may hold" : undefined;
}

/** EXIF is a TIFF structure in every container, so its header is looked for anywhere. */
function hasExifPosition(bytes: Uint8Array): boolean {
  return ["II*\0", "MM\0*"].some((header) => {
    for (let at = indexOfAscii(bytes, header); at !== -1; at = indexOfAscii(bytes, header, at + 1)) {
      const tiff = new DataView(bytes.buffer, bytes.byteOffset + at, bytes.length - at);
      const little = header.startsWith("II");
      const gps = tiff.byteLength > 8 && tagValue(tiff, little, tiff.getUint32(4, little), GPS_DIRECTORY);
      if (gps && [LATITUDE, LONGITUDE].some((tag) => tagValue(tiff, little, gps, tag) !== undefined)) return true;
    }
    return false;
  });
}

function tagValue(tiff: DataView, little: boolean, directory: number, tag: number): number | undefined {
  if (directory + 2 > tiff.byteLength) return undefined;
  const end = Math.min(tiff.byteLength, directory + 2 + 12 * tiff.getUint16(directory, little));
  for (let at = directory + 2; at + 12 <= end; at += 12)
    if (tiff.getUint16(at, little) === tag) return tiff.getUint32(at + 8, little);
  return undefined;
}
