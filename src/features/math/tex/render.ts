import katex, { type KatexOptions } from "katex";
import "katex/contrib/mhchem";
import { escapeHtml } from "../../../common/html.ts";
import { ROUND_FRAME } from "./enclose.ts";
import { explainKatexError } from "./katex-errors.ts";
import { SLOT_SCHEME } from "./numbering.ts";
import { TexError } from "./tokens.ts";
import type { Slot } from "./translate.ts";

const OPTIONS: KatexOptions = {
  strict: "ignore",
  maxExpand: 10_000,
  maxSize: 1000,
  trust: (context) =>
    (context.command === "\\href" && context.protocol === SLOT_SCHEME) ||
    (context.command === "\\htmlStyle" && context.style === ROUND_FRAME),
};
/** A length that reached `maxSize`, or a negative one as large, which KaTeX doesn't cap. */
const HUGE_LENGTH = /style="[^"]*:-?(?:\d{4,}(?:\.\d+)?|[\d.]+e\+\d+|Infinity)em/;
const DISPLAY_WRAPPER = '<span class="katex-display">';
const SLOT_ATTRIBUTE = new RegExp(`(<a)? href="${SLOT_SCHEME}:(\\d+)"`, "g");

/** KaTeX's markup for TeX that needs no macros. Throws a `TexError`. */
export function renderTex(tex: string, display: boolean): string {
  // KaTeX draws diagrams only in display mode.
  const displayMode = display || tex.includes("\\begin{CD}");
  let html: string;
  try {
    html = katex.renderToString(tex, { ...OPTIONS, displayMode });
  } catch (error) {
    throw new TexError(explainKatexError(error));
  }
  if (HUGE_LENGTH.test(html)) throw new TexError("A length in the formula is far larger than a page. Make it smaller.");
  return displayMode && !display ? html.slice(DISPLAY_WRAPPER.length, -"</span>".length) : html;
}

/** Gives links their addresses, and puts the author's own TeX in the annotation. */
export function finishHtml(html: string, source: string, slots: readonly Slot[]): string {
  const start = html.indexOf(">", html.indexOf("<annotation ")) + 1;
  const annotated = html.slice(0, start) + escapeHtml(source) + html.slice(html.indexOf("</annotation>", start));
  if (!html.includes(` href="`)) return annotated;
  return annotated.replace(SLOT_ATTRIBUTE, (_, anchor: string | undefined, index: string) => {
    const slot = slots[Number(index)];
    // The MathML copy gets no link: browsers don't follow one there.
    if (!anchor || !slot || slot.kind === "number") return anchor ?? "";
    if (slot.kind === "link") return `<a href="${escapeHtml(slot.url)}"`;
    return `<a href="#${escapeHtml(slot.label)}" data-equation="${escapeHtml(slot.label)}"`;
  });
}
