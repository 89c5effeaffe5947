import { countNewlines } from "../../common/text.ts";
import { isExternalUrl } from "../../common/urls.ts";
import { iconMask } from "./icons.ts";
import type { ThemeAssets } from "./theme.ts";

/** A stylesheet's reference to a local file. */
export interface CssReference {
  url: string;
  isImport: boolean;
  line: number;
}

interface ParsedCss {
  parts: (string | CssReference)[];
  unknownIcons: { name: string; line: number }[];
}

const STRING = String.raw`"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'`;
const URL_CALL = String.raw`(?<![\w-])url\(\s*(?:(?:${STRING})\s*|[^\s"')][^)\n]*)\)`;
/** Escapes, strings and `url()`. Each pass matches these too, so that it never looks inside them. */
const OPAQUE = String.raw`\\[^]|${STRING}|${URL_CALL}`;
const COMMENTS = new RegExp(String.raw`((?:/\*[^]*?(?:\*/|$))+)|${OPAQUE}`, "gi");
const ICONS = new RegExp(
  String.raw`([{};]\s*)--callout-icon\s*:\s*(?=(${STRING}|${URL_CALL}|<svg[^{}]*?</svg>|[^;}!]*)\s*(!\s*important)?)|${OPAQUE}`,
  "gi",
);
const REFERENCES = new RegExp(String.raw`(@import\s*)(${STRING}|${URL_CALL})|(${URL_CALL})|${OPAQUE}`, "gi");
/** An address on the author's computer is useless to readers, and may be private. */
const LOCAL_URL = /^(?:file|app|capacitor):/i;

/** Drops the comments, draws the callout icons, and cuts the rest at its references. Anything else stays as written. */
export function parseCss(theme: ThemeAssets, source: string): ParsedCss {
  const lineOf = (text: string): number => 1 + countNewlines(source, 0, Math.max(0, source.indexOf(text)));
  const unknownIcons: ParsedCss["unknownIcons"] = [];
  const css = addMasks(theme, removeComments(source), (name) => unknownIcons.push({ name, line: lineOf(name) }));

  const parts: ParsedCss["parts"] = [];
  let copied = 0;
  for (const { 0: found, 1: rule = "", 2: imported, 3: written = imported, index } of css.matchAll(REFERENCES)) {
    if (written === undefined) continue;
    const url = unquote(/^url/i.test(written) ? written.slice(4, -1).trim() : written).trim();
    if (url === "" || url.startsWith("#") || (isExternalUrl(url) && !LOCAL_URL.test(url))) continue;
    parts.push(css.slice(copied, index) + rule.replace(/t$/i, "$& "), {
      url,
      isImport: rule !== "",
      line: lineOf(written),
    });
    copied = index + found.length;
  }
  return { parts: [...parts, css.slice(copied)], unknownIcons };
}

/** Any text as a CSS string. */
export function cssString(text: string): string {
  return `"${text.replace(/["\\<\p{Control}]/gu, (sign) => `\\${sign.charCodeAt(0).toString(16)} `)}"`;
}

function removeComments(css: string): string {
  return css.replace(COMMENTS, (found: string, comment: string | undefined, at: number) => {
    if (comment === undefined) return found;
    // Removing a comment must not join its two sides into one word, or into a new comment.
    return /^(?:[\w%-][\w-]|\d\.|\/\*)$/.test(css.charAt(at - 1) + css.charAt(at + found.length)) ? " " : "";
  });
}

function addMasks(theme: ThemeAssets, css: string, onUnknown: (name: string) => void): string {
  if (!css.includes("--callout-icon")) return css;
  return css.replace(ICONS, (found: string, start?: string, written?: string, important?: string) => {
    if (start === undefined || written === undefined) return found;
    const value = followVariable(written.trim(), css);
    const mask = /^(?:url\(|(?:inherit|unset|revert)$)/i.test(value) ? value : iconMask(theme, unquote(value).trim());
    if (mask === undefined) onUnknown(value);
    return mask === undefined
      ? found
      : `${start}--callout-mask: ${mask}${important ? " !important" : ""}; ${found.slice(start.length)}`;
  });
}

/** For `var(--name)`, what the same stylesheet sets it to, or else its fallback. */
function followVariable(value: string, css: string): string {
  const [, name, fallback] = /^var\(\s*(--[\w-]+)\s*(?:,([^]*))?\)$/.exec(value) ?? [];
  if (name === undefined) return value;
  const defined = new RegExp(String.raw`[{;\s]${name}\s*:\s*(${STRING}|${URL_CALL}|[^;}!]*)`).exec(css)?.[1];
  return (defined ?? fallback ?? value).trim();
}

function unquote(value: string): string {
  const inside = /^["']/.test(value) ? value.slice(1, -1) : value;
  return inside.replace(/\\(?:([\da-f]{1,6})\s?|\n|([^]))/gi, (_, hex?: string, sign?: string) =>
    hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : (sign ?? ""),
  );
}
