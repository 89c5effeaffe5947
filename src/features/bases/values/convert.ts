import { DateTime, Duration } from "luxon";
import { isOnlyLabel } from "../../../query/links.ts";
import { entriesOf, hasTime, LinkValue, ObjectValue, typeOf, type Value } from "../../../query/values.ts";
import { typeInWords } from "../../../query/wording.ts";
import { durationText } from "./dates.ts";
import { BaseValue, DateDifference, WrittenLink } from "./kinds.ts";

export function typeName(value: Value): string {
  return value instanceof BaseValue ? value.type : typeOf(value);
}

/** For a message. */
export function describe(value: Value): string {
  return typeInWords(typeName(value));
}

export function isEmpty(value: Value): boolean {
  if (value instanceof ObjectValue) return value.keys().length === 0;
  return Array.isArray(value) ? value.length === 0 : value === null || value === "";
}

export function isTruthy(value: Value): boolean {
  return typeof value === "object" ? !isEmpty(value) && toNumber(value) !== 0 : Boolean(value);
}

export function toList(value: Value): Value[] {
  return Array.isArray(value) ? value : value === null ? [] : [value];
}

export function toNumber(value: Value): number | undefined {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  if (typeof value === "string") return value.trim() && Number.isFinite(Number(value)) ? Number(value) : undefined;
  if (value instanceof DateDifference) return value.milliseconds;
  return value instanceof DateTime || value instanceof Duration ? value.toMillis() : undefined;
}

export function toText(value: Value): string {
  if (value === null) return "";
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return value.map(toText).join(", ");
  if (value instanceof DateTime) return value.toISO({ includeOffset: false })!.slice(0, hasTime(value) ? 19 : 10);
  if (value instanceof Duration) return durationText(value);
  if (value instanceof LinkValue) {
    if (isOnlyLabel(value)) return value.path;
    const label = value.to && value.label !== undefined ? `|${value.label}` : "";
    return `[[${linkTarget(value)}${value.fragment === undefined ? "" : `#${value.fragment}`}${label}]]`;
  }
  if (!(value instanceof ObjectValue)) return String(value);
  return entriesOf(value)
    .map(([key, item]) => `${key}: ${toText(item)}`)
    .join(", ");
}

export function linkTarget(link: LinkValue): string {
  return (link instanceof WrittenLink && link.spelling) || (link.to ? withoutNoteExtension(link.path) : link.path);
}

export function withoutNoteExtension(path: string): string {
  return path.replace(/\.md$/i, "");
}
