import { entriesOf, ObjectValue, type Value } from "../../../query/values.ts";
import { RenderedValue } from "./kinds.ts";

const sizes = new WeakMap<object, number>();

/** Its characters and items, counting a part as often as it stands there: `[acc, acc]` doubles at each step. */
export function sizeOf(value: Value): number {
  if (typeof value === "string" || value instanceof RenderedValue) return String(value).length;
  if (!Array.isArray(value) && !(value instanceof ObjectValue)) return 0;
  let size = sizes.get(value);
  if (size === undefined) {
    const items = Array.isArray(value) ? value : entriesOf(value).map(([, item]) => item);
    size = items.reduce<number>((total, item) => total + 1 + sizeOf(item), 0);
    // A short list is quicker to count again.
    if (!Array.isArray(value) || size > 200) sizes.set(value, size);
  }
  return size;
}
