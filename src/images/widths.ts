const WEBP_MAX_SIDE = 16383;
/** A thumbnail, then the text column at one and two device pixels to the pixel. That serves a phone at three too. */
const WIDTHS = [320, 660, 1320];
export const LARGEST_WIDTH = WIDTHS.at(-1)!;
/** Below this, a variant saves a reader no time that could be noticed. */
const SMALL_FILE_BYTES = 20_000;
/** Somewhat more than a WebP usually takes for each of its pixels. */
const BYTES_PER_PIXEL = { photo: 0.3, screenshot: 0.13 };
/** A photo that is scaled by this much or more loses weight, however well it was compressed. */
const CLEARLY_SMALLER = 0.75;

interface Measures {
  width: number;
  height: number;
  format: string;
  isPhoto: boolean;
  /** In bytes, of the full-size file. Undefined where browsers cannot show that file. */
  size: number | undefined;
}

/** Never wider than the picture, nor nearly the same as the next, nor likely to weigh as much as the full-size file. */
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
