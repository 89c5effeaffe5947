import type { DateTime, Duration } from "luxon";
import { compareCodePoints, foldName } from "../common/text.ts";
import { tagKey } from "../model/tag-names.ts";
import { typeOf, type LinkValue, type ObjectValue, type Value } from "./values.ts";

export type CompareText = (a: string, b: string) => number;

const MAX_DEPTH = 32;
/** It is its own key. */
const PLAIN_TAG = /^[a-z\d_-]+(?:\/[a-z\d_-]+){0,2}$/;

/** A total order: null first, then by the name of the type, then within it. Only equal values give 0. */
export function compareValues(a: Value, b: Value, compareText: CompareText = compareCodePoints, depth = 0): number {
  if (a === b || depth > MAX_DEPTH) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  const type = typeOf(a);
  if (type !== typeOf(b)) return compareCodePoints(type, typeOf(b));
  const inner = (left: Value, right: Value): number => compareValues(left, right, compareText, depth + 1);

  switch (type) {
    case "boolean":
    case "number":
      return Number(Number.isNaN(b)) - Number(Number.isNaN(a)) || Math.sign(Number(a) - Number(b)) || 0;
    case "date":
    case "duration":
      return Math.sign((a as DateTime | Duration).toMillis() - (b as DateTime | Duration).toMillis());
    case "link": {
      const [left, right] = [a as LinkValue, b as LinkValue];
      return inner(linkName(left), linkName(right)) || inner(left.fragment ?? "", right.fragment ?? "");
    }
    case "list": {
      const [left, right] = [a as Value[], b as Value[]];
      for (let index = 0; index < Math.min(left.length, right.length); index++) {
        const order = inner(left[index]!, right[index]!);
        if (order !== 0) return order;
      }
      return Math.sign(left.length - right.length);
    }
    case "object": {
      const [left, right] = [a as ObjectValue, b as ObjectValue];
      const keys = left.keys().sort();
      let order = inner(keys, right.keys().sort());
      for (const key of keys) order ||= inner(left.get(key) ?? null, right.get(key) ?? null);
      return order;
    }
    default:
      return Math.sign(compareText(String(a), String(b)) || compareCodePoints(String(a), String(b)));
  }
}

export function areEqual(a: Value, b: Value): boolean {
  return a === b || compareValues(a, b) === 0;
}

/** Whether it is the wanted tag, or nested in it. Either may start with `#`. */
export function isWithinTag(tag: string, wanted: string): boolean {
  return `${bareTagKey(tag)}/`.startsWith(`${bareTagKey(wanted)}/`);
}

export function bareTagKey(tag: string): string {
  const bare = tag.startsWith("#") ? tag.slice(1) : tag;
  return PLAIN_TAG.test(bare) ? bare : tagKey(bare);
}

/** What links are compared by. */
export function linkName({ to, path }: LinkValue): string {
  return to ? path : foldName(path);
}
