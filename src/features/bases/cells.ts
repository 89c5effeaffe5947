import { attributes, escapeHtml } from "../../common/html.ts";
import { mediaKindOf } from "../../common/media.ts";
import { hasTime, type LinkValue, type Value } from "../../query/values.ts";
import type { ValueStyle, ViewWriter } from "../../query/writer.ts";
import { linkTarget, toText } from "./values/convert.ts";
import { durationText } from "./values/dates.ts";
import { FileValue } from "./values/file-value.ts";
import { DateDifference, ExternalLink, ImageValue, RenderedValue, TagValue, WrittenLink } from "./values/kinds.ts";

const ICON =
  'class="svg-icon" viewBox="0 0 24 24" fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" stroke-linejoin="round" role="img"';

export const BASES_STYLE: ValueStyle = {
  markdown: false,
  empty: "",
  date: (date) => date.toFormat(hasTime(date) ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd"),
  duration: durationText,
  write: (out, value) => writeOwnKind(out, value) !== undefined,
};

function writeOwnKind(out: ViewWriter, value: Value): ViewWriter | undefined {
  if (typeof value === "boolean")
    return out.html(
      `<label class="bases-checkbox"><input type="checkbox" disabled${value ? " checked" : ""}><span>${value}</span></label>`,
    );
  // 0.1 + 0.2 should read 0.3.
  if (typeof value === "number" && !Number.isInteger(value)) return out.text(String(Number(value.toPrecision(15))));
  if (value instanceof FileValue) return out.link(value.asLink());
  if (value instanceof TagValue) return out.tag(value.name);
  if (value instanceof DateDifference) return out.text(durationText(value));
  if (value instanceof ImageValue) return writePicture(out, value.source);
  if (value instanceof ExternalLink) return writeExternalLink(out, value);
  if (value instanceof RenderedValue) return writeRendered(out, value);
  if (value instanceof WrittenLink && value.icon)
    return out.linkAround(value, iconMarkup(out, value.icon, value.label ?? linkTarget(value)));
  if (!Array.isArray(value) || value.length === 0 || !value.every((item) => item instanceof TagValue)) return undefined;
  for (const tag of value) out.tag(tag.name).text(" ");
  return out;
}

/** Nothing for a file that is no picture. */
export function writePicture(out: ViewWriter, source: LinkValue | string): ViewWriter {
  return typeof source !== "string" && source.to && mediaKindOf(source.path) !== "image"
    ? out
    : out.media(source, { alt: "" });
}

function writeRendered(out: ViewWriter, value: RenderedValue): ViewWriter {
  if (value.type === "icon") return out.html(iconMarkup(out, value));
  return value.type === "html" ? out.guardedHtml(String(value)) : out.markdown(String(value));
}

function writeExternalLink(out: ViewWriter, { url, display }: ExternalLink): ViewWriter {
  const isIcon = display instanceof RenderedValue && display.type === "icon";
  const label = isIcon ? iconMarkup(out, display, url) : escapeHtml(toText(display) || url);
  return out.externalLinkAround(url, label);
}

/** `standsFor` is what a screen reader says, and what shows if there is no such icon. */
function iconMarkup(out: ViewWriter, icon: RenderedValue, standsFor?: string): string {
  const name = String(icon)
    .toLowerCase()
    .replace(/^lucide-/, "");
  const shapes = out.context.site.icon(name);
  if (shapes === undefined) return escapeHtml(standsFor ?? "");
  return `<svg ${ICON}${attributes({ "aria-label": standsFor ?? name })}>${shapes}</svg>`;
}
