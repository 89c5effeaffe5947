import { warning } from "../../../common/diagnostic.ts";
import { round } from "../../../common/figure.ts";
import { escapeHtml } from "../../../common/html.ts";
import type { BodyComposer } from "../../../markdown/compose.ts";
import { withoutComments } from "../../../vault/properties/known.ts";
import { drawCard } from "./cards.ts";
import { paint } from "../color.ts";
import type { Element } from "../read/element.ts";
import { openLink, splitRuns, type Destination, type Run } from "../links.ts";
import { holdsBackPdfPart } from "../read/pdf-parts.ts";
import { savedText, type Scene } from "../read/scene.ts";
import type { Entry } from "../read/sections.ts";
import { layOutText, normalizeText, type TextLayout } from "./text-layout.ts";

export interface Text extends TextLayout {
  /** The runs, joined. */
  shown: string;
  runs: Run[];
  /** The plugin copies a text's first link to its element, even from a comment. */
  hasTypedLink: boolean;
}

const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u;

/** The text without its comments. Unlike in Markdown, indentation and backticks don't protect a comment here. */
export function shownText({ value, line }: Entry, scene: Scene): string {
  const shown = withoutComments(value);
  const hidesWhatFollows = shown !== value && withoutComments(`${value}.`) === shown;
  const message =
    "A comment in this drawing never ends, so the rest of its text is hidden. Close it, or remove its start.";
  if (hidesWhatFollows) scene.problems.push(warning("unclosed-comment", message, { line }));
  return shown;
}

export function readText(element: Element, scene: Scene): Text {
  const typed = scene.sections.texts.get(element.id) ?? { value: savedText(element.fields), line: scene.line };
  const runs = splitRuns({ ...typed, value: normalizeText(shownText(typed, scene)) }).filter(
    ({ to, transcluded }) => !transcluded || !holdsBackPdfPart(to, scene),
  );
  const shown = runs.map((run) => run.text).join("");
  const layout = layOutText(element, shown, scene.byId.get(element.fields.containerId));
  // The saved size of a transclusion is that of the other note's text.
  if (runs.some((run) => run.transcluded)) {
    const width = Math.max(layout.box.width, layout.fontSize * 12);
    layout.box.x -= (width - layout.box.width) * layout.align;
    layout.box.width = width;
    layout.box.height += shown.trim() ? layout.lineHeight : 0;
  }
  return { ...layout, shown, runs, hasTypedLink: splitRuns(typed).length > 1 };
}

/** `link` is the target for the parts of the text that have no link of their own. */
export function drawText(out: BodyComposer, { stroke }: Element, text: Text, link: Destination | undefined): void {
  const { box, font, fontSize, lineHeight, shown, runs } = text;
  out.addText(shown);
  out.html(`<g class="excalidraw-${font.kind}" font-size="${round(fontSize)}"${stroke ? paint("fill", stroke) : ""}>`);
  let [runIndex, runStart] = [0, 0];
  text.lines.forEach(({ start, end, width }, index) => {
    const line = shown.slice(start, end);
    if (!line.trim()) return;
    const x = round((box.width - width) * text.align);
    const y = round(lineHeight * (index + 0.5) + font.drop * fontSize);
    const direction = RIGHT_TO_LEFT.test(line) ? ' direction="rtl" text-anchor="end"' : "";
    // The reader's font is not the writer's, so each line is fitted to the width that it had.
    out.html(`<text x="${x}" y="${y}" textLength="${round(width)}" lengthAdjust="spacingAndGlyphs"${direction}>`);
    for (let at = start; at < end;) {
      while (runStart + runs[runIndex]!.text.length <= at) runStart += runs[runIndex++]!.text.length;
      const { text: whole, to = link } = runs[runIndex]!;
      const part = whole.slice(at - runStart, end - runStart);
      if (to) openLink(out, to);
      out.html(escapeHtml(part) + (to ? "</a>" : ""));
      at += part.length;
    }
    out.html("</text>\n");
  });
  const transcluded = runs.flatMap(({ to, transcluded }) => (to && transcluded ? [to] : []));
  if (transcluded.length > 0)
    drawCard(out, { ...box, x: 0, y: box.height - lineHeight, height: lineHeight }, transcluded);
  out.html("</g>");
}
