import { decodeLatin1, indexOfAscii, sameBytes } from "#bytes";
import { UserError } from "../common/diagnostic.ts";
import { CodecMissingError, type Codec, type PictureHeader, type Pixels } from "../host/codec.ts";
import { extensionOf } from "../vault/paths.ts";
import { isAnimatedPng, stripMetadata } from "./strip.ts";
import { usefulWidths } from "./widths.ts";

const TRIAL_SIDE = 64;
const FORMATS = new Set(["jpeg", "png", "webp", "gif", "tiff", "heif"]);

export interface ImageFacts {
  /** The width as shown, after any rotation. */
  width: number;
  height: number;
  /** The widths of the WebP variants that are worth making, smallest first. */
  widths: number[];
  /** What must be done to make the full-size file upright and free of metadata. */
  treatment: "copy" | "strip" | "encode";
  /** Whether this is a photo format. Other formats mostly hold text and lines, which need higher quality. */
  isPhoto?: boolean;
  /** The size in bytes that a variant must stay below. Undefined if browsers cannot show the full-size file. */
  size?: number;
}

/**
 * Reads only the header where it can, so the pixels may still turn out to be broken. Undefined for a file that cannot
 * be read, or cannot be cleaned without losing frames or pages.
 */
export async function inspect(codec: Codec, bytes: Uint8Array): Promise<ImageFacts | undefined> {
  const header = await codec.readHeader(bytes).catch(explain);
  if (!header || !FORMATS.has(header.format)) return undefined;
  const { format } = header;
  const stripped = stripMetadata(bytes);
  const lossless = stripped && (sameBytes(stripped, bytes) ? "copy" : "strip");
  if (hasFrames(bytes, header))
    return lossless && { width: header.width, height: header.height, widths: [], treatment: lossless };

  const isCleanAvif = format === "heif" && !header.hasMetadata;
  // Only encoding can clean this file. If its pixels are broken it keeps its location, and the build must know that
  // now.
  if (!lossless && !isCleanAvif && !(await codec.decode(bytes, TRIAL_SIDE, TRIAL_SIDE))) return undefined;

  const { width, height } = header.shown;
  const isPhoto = format === "jpeg" || format === "heif" || (format === "webp" && !isLosslessWebp(bytes));
  const size = format === "tiff" ? undefined : (stripped ?? bytes).length;
  const widths = usefulWidths({ width, height, format, isPhoto, size });
  const treatment = isCleanAvif ? "copy" : (header.isUpright && lossless) || "encode";
  return { width, height, widths, treatment, isPhoto, size };
}

/** Undefined if the pixels are broken. */
export function decode(codec: Codec, bytes: Uint8Array, width: number): Promise<Pixels | undefined> {
  return codec.decode(bytes, width).catch(explain);
}

/** The lowest effort is much faster and barely enlarges a photo, but can double a picture with transparency. */
export function encodeVariant(
  codec: Codec,
  pixels: Pixels,
  width: number,
  isPhoto = false,
): Promise<Uint8Array | undefined> {
  const options = isPhoto && pixels.channels === 3 ? { quality: 80, effort: 0 } : { quality: 82, effort: 2 };
  return codec.encodeWebp(pixels, width, options);
}

/** In the same format, upright, and with no metadata but its colour profile. Undefined if the pixels are broken. */
export function encodeFullSize(codec: Codec, bytes: Uint8Array): Promise<Uint8Array | undefined> {
  return codec.encodeAgain(bytes, { isLosslessWebp: isLosslessWebp(bytes) }).catch(explain);
}

function isLosslessWebp(bytes: Uint8Array): boolean {
  return indexOfAscii(bytes, "VP8L") !== -1;
}

function hasFrames(bytes: Uint8Array, { format, pages }: PictureHeader): boolean {
  if (format === "png") return isAnimatedPng(bytes);
  return pages > 1 || (format === "heif" && decodeLatin1(bytes, 0, 64).includes("avis"));
}

function explain(error: unknown): never {
  if (!(error instanceof CodecMissingError)) throw error;
  const message = `${error.message} Install Coldframe again, or put "images: { optimize: false }" in coldframe.yaml to publish pictures as they are, with any location that they hold.`;
  throw new UserError(1, { code: "images", message });
}

const RASTER = new Set("apng avif gif jfif jpe jpeg jpg png tif tiff webp".split(" "));

/** Whether the name is that of a picture that the codec should be able to read. */
export function isRaster(path: string): boolean {
  return RASTER.has(extensionOf(path));
}
