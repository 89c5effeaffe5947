import { parseColor, toHex, type Rgb } from "../../config/color.ts";

/** A CSS colour for each mode. */
export interface Color {
  light: string;
  dark: string;
}

export type Mode = keyof Color;

export const INK = readColor("#1e1e1e")!;

/**
 * Excalidraw's dark mode inverts by 93% and rotates the hue by 180°. Applying that to each colour leaves photos alone.
 */
function forDarkMode(color: Rgb): Rgb {
  const inverted = color.map((channel) => 0.93 * 255 - 0.86 * channel) as Rgb;
  const luma = 0.213 * inverted[0] + 0.715 * inverted[1] + 0.072 * inverted[2];
  return inverted.map((channel) => Math.round(Math.min(Math.max(2 * luma - channel, 0), 255))) as Rgb;
}

/** Undefined for `transparent`. */
export function readColor(value: unknown, fallback?: Color): Color | undefined {
  if (typeof value !== "string" || value.length > 64) return fallback;
  const text = value.trim().toLowerCase();
  if (text === "transparent") return undefined;
  const [, name, channels, opacity] = /^(rgb|hsl)a?\(([^,]+,[^,]+,[^,]+)(?:,\s*(\d*\.?\d+)\s*)?\)$/.exec(text) ?? [];
  const rgb = parseColor(name ? `${name}(${channels})` : text);
  if (!rgb) return fallback;
  const digits = /^#(?:[\da-f]{3}([\da-f])|[\da-f]{6}([\da-f]{2}))$/.exec(text);
  const byte = opacity && Math.round(Math.min(Number(opacity), 1) * 255).toString(16);
  const alpha = digits?.[1]?.repeat(2) ?? digits?.[2] ?? byte?.padStart(2, "0") ?? "";
  return { light: toHex(rgb) + alpha, dark: toHex(forDarkMode(rgb)) + alpha };
}

/** The attributes that paint in a colour. A browser without `light-dark()` keeps the light one. */
export function paint(property: "fill" | "stroke", { light, dark }: Color): string {
  if (light === INK.light && dark === INK.dark) return ` ${property}="currentColor"`;
  return ` ${property}="${light}"${light === dark ? "" : ` style="${property}:light-dark(${light},${dark})"`}`;
}

/** The same colour in both modes. */
export function pin(color: Color | undefined, mode: Mode): Color | undefined {
  return color && { light: color[mode], dark: color[mode] };
}
