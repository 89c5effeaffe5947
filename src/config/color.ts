import { hexOfColorName } from "./color-names.ts";

/** Red, green and blue, as whole numbers up to 255. */
export type Rgb = [number, number, number];
/** Hue in degrees, then saturation and lightness in per cent. */
type Hsl = [number, number, number];

const NUMBER = String.raw`(\d+(?:\.\d+)?)`;
const RGB = new RegExp(String.raw`^rgb\(\s*${NUMBER}[\s,]+${NUMBER}[\s,]+${NUMBER}\s*\)$`);
const HSL = new RegExp(String.raw`^hsl\(\s*${NUMBER}(?:deg)?[\s,]+${NUMBER}%?[\s,]+${NUMBER}%?\s*\)$`);

/** Reads hex digits, a name, `rgb()` or `hsl()`. Opacity is dropped. */
export function parseColor(typed: string): Rgb | undefined {
  const text = typed.trim().toLowerCase();
  const digits = /^#?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.exec(text)?.[1] ?? hexOfColorName(text);
  if (digits) {
    const long = digits.length > 4 ? digits : digits.replace(/./g, "$&$&");
    return [0, 2, 4].map((at) => parseInt(long.slice(at, at + 2), 16)) as Rgb;
  }
  const rgb = RGB.exec(text)?.slice(1).map(Number);
  if (rgb?.every((channel) => channel <= 255)) return rgb.map(Math.round) as Rgb;
  const hsl = HSL.exec(text)?.slice(1).map(Number) as Hsl | undefined;
  return hsl && hsl[0] <= 360 && hsl[1] <= 100 && hsl[2] <= 100 ? fromHsl(hsl) : undefined;
}

export function toHex(color: Rgb): string {
  return `#${color.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

export function toHsl([red, green, blue]: Rgb): Hsl {
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const chroma = most - least;
  const lightness = (most + least) / 5.1;
  if (chroma === 0) return [0, 0, lightness];
  const sixths =
    most === red ? (green - blue) / chroma : most === green ? 2 + (blue - red) / chroma : 4 + (red - green) / chroma;
  return [((sixths + 6) % 6) * 60, (100 * chroma) / (255 - Math.abs(most + least - 255)), lightness];
}

export function fromHsl([hue, saturation, lightness]: Hsl): Rgb {
  const reach = (saturation / 100) * Math.min(lightness, 100 - lightness);
  return [0, 8, 4].map((offset) => {
    const at = (offset + hue / 30) % 12;
    return Math.round(2.55 * (lightness - reach * Math.max(-1, Math.min(at - 3, 9 - at, 1))));
  }) as Rgb;
}
