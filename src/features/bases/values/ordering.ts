import { nameOf } from "../../../vault/paths.ts";
import { compareValues, type CompareText } from "../../../query/compare.ts";
import { LinkValue, type Value } from "../../../query/values.ts";
import { isEmpty, linkTarget } from "./convert.ts";
import { toDuration } from "./dates.ts";
import { FileValue } from "./file-value.ts";
import { DateDifference } from "./kinds.ts";

/** What a value is sorted by. A link sorts as it reads, and nothing empty differs from null. */
export function sortKeyOf(value: Value): Value {
  if (isEmpty(value)) return null;
  if (Array.isArray(value)) return value.length === 1 ? sortKeyOf(value[0]!) : value.map(sortKeyOf);
  if (value instanceof LinkValue) return value.label ?? nameOf(linkTarget(value));
  if (value instanceof DateDifference) return toDuration(value)!;
  return value instanceof FileValue ? value.name : value;
}

/** Null comes last in either direction. */
export function compareSortKeys(a: Value, b: Value, compareText: CompareText, descending = false): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  const [left, right] = Array.isArray(a) === Array.isArray(b) ? [a, b] : [[a].flat(), [b].flat()];
  return compareValues(left, right, compareText) * (descending ? -1 : 1);
}
