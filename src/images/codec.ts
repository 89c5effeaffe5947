import type { Metadata, Raw, Sharp, SharpOptions } from "sharp";
import { UserError } from "../common/diagnostic.ts";
import { isAnimatedPng, stripMetadata } from "./strip.ts";
import { usefulWidths } from "./widths.ts";

/** Above a phone's 200 megapixels, the memory that a small file can ask for is no longer reasonable. */
const MAX_PIXELS = 210_000_000;
const TRIAL_SIDE = 64;
const FORMATS = new Set(["jpeg", "png", "webp", "gif", "tiff", "heif"]);

export interface ImageFacts {
  /** As it is shown, after any rotation. */
  width: number;
  height: number;
  /** Of the WebP variants that are worth having, from the smallest. */
  widths: number[];
  /** What it takes for the full-size file to be upright and without metadata. */
  treatment: "copy" | "strip" | "encode";
  /** Whether the format is one for photos. The others mostly hold text and lines, which need more care. */
  isPhoto?: boolean;
  /** In bytes, what a variant must stay below. Undefined where browsers cannot show the full-size file. */
  size?: number;
}

/** An upright picture in sRGB, decoded. */
export interface Pixels {
  data: Buffer;
  raw: Raw;
}

/**
 * Judges by the header wherever it can, so the pixels may still prove to be broken.
 * Undefined for a file that cannot be read, or cannot be cleaned without the loss of frames or pages.
 */
export function inspect(bytes: Buffer): Promise<ImageFacts | undefined> {
  return withSharp(async (open) => {
    const metadata = await open(bytes).metadata();
    const { format } = metadata;
    if (!FORMATS.has(format)) return undefined;
    const stripped = stripMetadata(bytes);
    const lossless = stripped && (stripped.equals(bytes) ? "copy" : "strip");
    if (hasFrames(bytes, metadata))
      return lossless && { width: metadata.width, height: metadata.height, widths: [], treatment: lossless };

    const isCleanAvif = format === "heif" && !metadata.exif && !metadata.xmp;
    // Only encoding can clean this file. If its pixels are broken, it must be known now as a file that keeps its location.
    if (!lossless && !isCleanAvif) await open(bytes).resize(TRIAL_SIDE, TRIAL_SIDE, { fit: "fill" }).raw().toBuffer();

    const { width, height } = metadata.autoOrient;
    const isPhoto = format === "jpeg" || format === "heif" || (format === "webp" && !isLosslessWebp(bytes));
    const size = format === "tiff" ? undefined : (stripped ?? bytes).length;
    const widths = usefulWidths({ width, height, format, isPhoto, size });
    const isUpright = (metadata.orientation ?? 1) === 1;
    const treatment = isCleanAvif ? "copy" : (isUpright && lossless) || "encode";
    return { width, height, widths, treatment, isPhoto, size };
  });
}

/** Undefined if the pixels are broken. */
export function decode(bytes: Buffer, width: number): Promise<Pixels | undefined> {
  return withSharp(async (open) => {
    const resized = open(bytes).resize({ width, withoutEnlargement: true });
    const { data, info } = await resized.raw().toBuffer({ resolveWithObject: true });
    return { data, raw: { width: info.width, height: info.height, channels: info.channels } };
  });
}

/** The least effort is much faster and adds little to a photo's weight. It can double that of a picture with transparency. */
export function encodeVariant({ data, raw }: Pixels, width: number, isPhoto = false): Promise<Buffer | undefined> {
  const options = isPhoto && raw.channels === 3 ? { quality: 80, effort: 0 } : { quality: 82, effort: 2 };
  return withSharp((open) => open(data, { raw }).resize({ width, withoutEnlargement: true }).webp(options).toBuffer());
}

/** In the same format, upright, and with no metadata but its colour profile. Undefined if the pixels are broken. */
export function encodeFullSize(bytes: Buffer): Promise<Buffer | undefined> {
  return withSharp(async (open) => {
    const image = open(bytes);
    const { format, space, chromaSubsampling, isPalette } = await image.metadata();
    // The others become sRGB, which their profile would not describe.
    if (space === "srgb" || space === "rgb16") image.keepIccProfile().toColourspace(space);
    if (format === "jpeg")
      image.jpeg({ quality: 90, chromaSubsampling: chromaSubsampling === "4:4:4" ? "4:4:4" : "4:2:0" });
    else if (format === "png") image.png({ adaptiveFiltering: !isPalette, palette: isPalette });
    else if (format === "webp") image.webp({ quality: 90, lossless: isLosslessWebp(bytes) });
    else if (format === "tiff") image.tiff({ compression: "lzw" });
    else if (format === "heif") image.avif({ quality: 70, effort: 2 });
    return image.toBuffer();
  });
}

function isLosslessWebp(bytes: Buffer): boolean {
  return bytes.includes("VP8L");
}

function hasFrames(bytes: Buffer, { format, pages = 1 }: Metadata): boolean {
  if (format === "png") return isAnimatedPng(bytes);
  return pages > 1 || (format === "heif" && bytes.subarray(0, 64).includes("avis"));
}

type Open = (bytes: Buffer, options?: SharpOptions) => Sharp;

/** Undefined if the work fails: sharp's errors have neither a class nor a code. */
async function withSharp<Result>(work: (open: Open) => Promise<Result>): Promise<Result | undefined> {
  const { default: sharp } = await import("sharp").catch(() => {
    const message = `The image library sharp does not load on this computer. Install Coldframe again, or put "images: { optimize: false }" in coldframe.yaml to publish pictures as they are, with any location that they hold.`;
    throw new UserError(1, { code: "images", message });
  });
  sharp.cache(false);
  // Many cameras write files that draw a warning and show well.
  const defaults = { autoOrient: true, failOn: "error", limitInputPixels: MAX_PIXELS } as const;
  return work((bytes, options) => sharp(bytes, { ...defaults, ...options })).catch(() => undefined);
}
