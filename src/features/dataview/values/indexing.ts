import { DateTime, Duration, type DurationUnit } from "luxon";
import { QueryError, type QueryContext } from "../../../query/context.ts";
import { LinkValue, ObjectValue, typeOf, type Value } from "../../../query/values.ts";
import { typeInWords } from "../../../query/wording.ts";
import { pageOf } from "./page.ts";

const DATE_PART = /^(?:year|month|weekday|day|hour|minute|second|millisecond)$/;
const DURATION_UNIT = /^(?:year|month|week|day|hour|minute|second|millisecond)s?$/;

/** `object.key` and `object[key]`. A name on a list is looked up in each item. */
export function indexInto(object: Value, key: Value, context: QueryContext): Value {
  if (key === null) return null;
  const found = typeof key === "string" || typeof key === "number" ? tryIndex(object, key, context) : undefined;
  if (found !== undefined) return found;
  const shown = typeof key === "string" ? `"${key}"` : typeInWords(typeOf(key));
  throw new QueryError(
    `It looks for ${shown} inside ${typeInWords(typeOf(object))}, which has no such part. Check what the field holds: a link needs [[ and ]], and a date is written like 2025-03-01.`,
  );
}

function tryIndex(object: Value, key: string | number, context: QueryContext): Value | undefined {
  if (object === null || typeof object === "number" || typeof object === "boolean") return null;
  if (typeof key === "number")
    return typeof object === "string" || Array.isArray(object) ? (object[key] ?? null) : undefined;
  if (object instanceof ObjectValue) return object.get(key) ?? null;
  if (object instanceof LinkValue) return pageOf(object, context)?.get(key) ?? null;
  if (object instanceof DateTime) return datePart(object, key);
  if (object instanceof Duration) return DURATION_UNIT.test(key) ? object.as(key as DurationUnit) : null;
  if (!Array.isArray(object)) return typeof object === "string" ? undefined : null;
  context.step(object.length);
  return object.map((item) => tryIndex(item, key, context)).filter((value) => value !== undefined);
}

function datePart(date: DateTime, key: string): Value {
  // These two are the plugin's: the week of the year, and a rough week of the month.
  if (key === "weekyear") return date.weekNumber;
  if (key === "week") return Math.floor(date.day / 7) + 1;
  return DATE_PART.test(key) ? date.get(key as keyof DateTime) : null;
}
