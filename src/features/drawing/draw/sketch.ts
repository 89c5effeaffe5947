import roughModule from "roughjs";
import type { Drawable, Options } from "roughjs/bin/core.js";
import { paint } from "../color.ts";
import { localBox, type Element } from "../read/element.ts";
import { pathData } from "../geometry.ts";

// Rough.js's types describe an ES module, but Node loads the CommonJS one.
export const generator = (roughModule as unknown as typeof roughModule.default).generator();

/** `dots` is left out, because Rough.js draws it differently each time. */
const PATTERNS = ["hachure", "cross-hatch", "zigzag"];
const MAX_PATTERN_LINES = 300;
/** Rough.js visits every edge on every row of pixels, so above these limits a tint replaces the pattern. */
const MAX_PATTERN_SIZE = 5000;
const MAX_PATTERN_WORK = 200_000;

/** The settings with which Excalidraw calls Rough.js. With `joined`, the strokes meet at the corners. */
export function sketchOptions(element: Element, joined = false): Options {
  const { strokeWidth, fields, seed } = element;
  const { width, height } = localBox(element);
  const size = Math.max(width, height);
  const isBroken = dashesOf(element) !== undefined;
  const pattern = PATTERNS.find((name) => name === fields.fillStyle) ?? "hachure";
  const isTooLarge = size > MAX_PATTERN_SIZE || size * element.points.length > MAX_PATTERN_WORK;
  return {
    seed,
    roughness: roughnessOf(element, Math.min(width, height), size),
    preserveVertices: joined || element.roughness < 2,
    disableMultiStroke: isBroken,
    strokeWidth: isBroken ? strokeWidth + 0.5 : strokeWidth,
    fill: element.fill && width > 0 && height > 0 ? "yes" : undefined,
    fillStyle: isSolid(element) || isTooLarge ? "solid" : pattern,
    fillWeight: strokeWidth / 2,
    hachureGap: Math.max(strokeWidth * 4, size / MAX_PATTERN_LINES, 2),
  };
}

function isSolid({ fields }: Element): boolean {
  return (fields.fillStyle ?? "solid") === "solid";
}

/** Small shapes are drawn less roughly. */
function roughnessOf({ roughness, rounded, points }: Element, shorter: number, longer: number): number {
  if ((longer >= 50 && (shorter >= 20 || points.length > 0)) || (rounded && shorter >= 15)) return roughness;
  return Math.min(roughness / (longer < 10 ? 3 : 2), 2.5);
}

function dashesOf({ fields, strokeWidth }: Element): string | undefined {
  if (fields.strokeStyle === "dashed") return `8 ${Math.round(8 + strokeWidth)}`;
  return fields.strokeStyle === "dotted" ? `1.5 ${Math.round(6 + strokeWidth)}` : undefined;
}

/** The paths of a shape, in an element's colours. */
export function sketchMarkup({ shape, sets, options }: Drawable, element: Element): string {
  const { stroke, fill } = element;
  const width = (value: number): string => ` stroke-width="${Number(value.toFixed(2))}"`;
  const dashes = dashesOf(element);
  // An ellipse's fill goes round twice, so the even-odd rule would leave it empty.
  const rule = shape === "curve" || shape === "polygon" ? ' fill-rule="evenodd"' : "";
  const paths = sets.map(({ type, ops }) => {
    const style = {
      path:
        stroke &&
        paint("stroke", stroke) + width(options.strokeWidth) + (dashes ? ` stroke-dasharray="${dashes}"` : ""),
      fillSketch: fill && paint("stroke", fill) + width(options.fillWeight),
      fillPath: fill && `${paint("fill", fill)}${rule}${isSolid(element) ? "" : ' fill-opacity=".3"'}`,
    }[type];
    return style && ops.length > 0 ? `<path d="${pathData(ops)}"${style}/>` : "";
  });
  return paths.join("");
}
