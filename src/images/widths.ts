const WEBP_MAX_SIDE = 16383;
/** A thumbnail, then the text column at 1x and 2x density. The largest also serves a phone at 3x. */
const WIDTHS = [320, 660, 1320];
export const LARGEST_WIDTH = WIDTHS.at(-1)!;
/** A file smaller than this gets no variants, since they would save no noticeable time. */
const SMALL_FILE_BYTES = 20_000;
/** A generous estimate of a WebP's bytes per pixel. */
const BYTES_PER_PIXEL = { photo: 0.3, screenshot: 0.13 };
/** A photo that is scaled to this fraction or less always gets smaller, however well it was compressed. */
const CLEARLY_SMALLER = 0.75;

interface Measures {
  width: number;
  height: number;
  format: string;
  isPhoto: boolean;
  /** The full-size file's size in bytes. Undefined if browsers cannot show that file. */
  size: number | undefined;
}

/** Skips widths that exceed the picture's, are close to the next width, or would hardly save bytes. */
export function usefulWidths({ width, height, format, isPhoto, size = Infinity }: Measures): number[] {
  if (size < SMALL_FILE_BYTES) return [];
  const top = Math.min(width, LARGEST_WIDTH);
  const widths = WIDTHS.filter((step) => step < top * 0.85);
  if (format !== "webp" || top < width) widths.push(top);
  return widths.filter((step) => {
    const stepHeight = (step * height) / width;
    if (stepHeight > WEBP_MAX_SIDE) return false;
    if (isPhoto && step <= width * CLEARLY_SMALLER) return true;
    return step * stepHeight * BYTES_PER_PIXEL[isPhoto ? "photo" : "screenshot"] < size;
  });
}
