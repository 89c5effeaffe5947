import { encodeSegment } from "../../common/urls.ts";
import type { ThemeAssets } from "./theme.ts";

const NAMESPACE = "xmlns='http://www.w3.org/2000/svg'";
const STROKE = "fill='none' stroke='black' stroke-width='2' stroke-linecap='round' stroke-linejoin='round'";
/** Obsidian's own names for some of Lucide's icons. Lucide's former names are in its list. */
const OBSIDIAN_NAMES = new Map([
  ["any-key", "circle-plus"],
  ["bullet-list", "list"],
  ["checkbox-glyph", "square-check"],
  ["checkmark", "check"],
  ["dice", "dices"],
  ["document", "file"],
  ["documents", "files"],
  ["gear", "settings"],
  ["help", "circle-question-mark"],
  ["image-file", "image"],
  ["magnifying-glass", "search"],
  ["microphone", "mic"],
  ["quote-glyph", "quote"],
]);

/** The icons are part of the package, so this cache cannot go stale. */
/** The picture for a value of `--callout-icon`, as a CSS `url()`. */
export function iconMask(theme: ThemeAssets, icon: string): string | undefined {
  const svg = svgOf(theme, icon);
  return svg && `url("data:image/svg+xml,${encodeSegment(svg)}")`;
}

function svgOf(theme: ThemeAssets, icon: string): string | undefined {
  if (/^(?:none|transparent|0|)$/i.test(icon)) return `<svg ${NAMESPACE} viewBox='0 0 1 1'/>`;
  const start = icon.indexOf("<svg");
  if (start !== -1) {
    // Inline SVG works without a namespace, but an SVG image needs one.
    const svg = icon.slice(start).replaceAll("xlink:href", "href");
    return /^<svg[^>]*\sxmlns\s*=/.test(svg) ? svg : svg.replace("<svg", `<svg ${NAMESPACE}`);
  }
  const typed = icon.toLowerCase().replace(/^lucide-/, "");
  const shapes = theme.icon(OBSIDIAN_NAMES.get(typed) ?? typed);
  return shapes && `<svg ${NAMESPACE} viewBox='0 0 24 24' ${STROKE}>${shapes}</svg>`;
}
