import type { Property, PropertyValue } from "./parse.ts";

const MARK = /%%|<!--/g;
const MAX_ADDRESS = 2000;

/** Removes comments from properties. A property whose whole name is a comment is removed with its value. */
export function withoutPropertyComments(properties: readonly Property[]): Property[] {
  const cleaned: Property[] = [];
  for (const { key, value, line } of properties)
    for (const entry of cleanEntry(key, value)) cleaned.push({ key: entry[0], value: entry[1], line });
  return cleaned;
}

/** As in the body of a note, a comment that is never closed hides the rest. */
export function withoutComments(text: string): string {
  if (!text.includes("%%") && !text.includes("<!--")) return text;
  let shown = "";
  let copied = 0;
  let firstInAddress: number | undefined;
  for (const { 0: mark, index } of text.matchAll(MARK)) {
    if (index < copied) continue;
    if (mark === "%%" && isInAddress(text, index)) {
      firstInAddress ??= shown.length + index - copied;
      continue;
    }
    shown += text.slice(copied, index);
    const closing = mark === "%%" ? mark : "-->";
    const end = text.indexOf(closing, index + mark.length);
    // An unpaired marker may be closing a comment that a marker in an address opened.
    if (end === -1) return mark === "%%" ? shown.slice(0, firstInAddress) : shown;
    copied = end + closing.length;
  }
  return shown + text.slice(copied);
}

/** In a web address, `%%` is text within a link's parentheses, or before two hex digits. */
function isInAddress(text: string, index: number): boolean {
  const word = text
    .slice(Math.max(0, index - MAX_ADDRESS), index)
    .split(/\s/)
    .at(-1)!;
  const after = text.slice(index + 2, index + MAX_ADDRESS);
  if (/\]\(<?https?:\/\/[^)]*$/i.test(word) && /^[^\s)]*(?: "[^"]*")?\)/.test(after)) return true;
  return /https?:\/\/[^<>"]*$/i.test(word) && /^[\da-f]{2}/i.test(after);
}

function cleanEntry(typed: string, value: PropertyValue): [string, PropertyValue][] {
  const key = withoutComments(typed);
  if (key === typed) return [[key, cleanValue(value)]];
  return key.trim() === "" ? [] : [[key.trim(), cleanValue(value)]];
}

function cleanValue(value: PropertyValue): PropertyValue {
  if (typeof value === "string") return withoutComments(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(cleanValue);
  return Object.fromEntries(Object.entries(value).flatMap(([key, inner]) => cleanEntry(key, inner)));
}
