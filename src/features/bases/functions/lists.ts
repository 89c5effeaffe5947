import { isWithinTag } from "../../../query/compare.ts";
import { entriesOf, type ObjectValue, type Value } from "../../../query/values.ts";
import { distinct, equals } from "../values/comparison.ts";
import { toText } from "../values/convert.ts";
import { TagValue } from "../values/kinds.ts";
import { compareSortKeys, sortKeyOf } from "../values/ordering.ts";
import { DATE_STATISTICS, STATISTICS } from "../statistics.ts";
import type { Arguments, Methods } from "./arguments.ts";

/** None changes its list, which other rows and bases share. `filter`, `map` and `reduce` are the evaluator's. */
export const LIST_METHODS: Methods<Value[]> = {
  ...STATISTICS,
  ...DATE_STATISTICS,
  contains: (list, args) => holds(list, args.value(), args),
  containsAll: (list, args) => args.spread.every((wanted) => holds(list, wanted, args)),
  containsAny: (list, args) => args.spread.some((wanted) => holds(list, wanted, args)),
  flat: flatten,
  join(list, args) {
    const separator = args.values.length > 0 ? args.text() : ",";
    args.context.allow(list.length * separator.length);
    return list.map(toText).join(separator);
  },
  reverse: (list) => list.toReversed(),
  slice: (list, args) => list.slice(args.number(), args.optionalNumber(1)),
  sort: (list, { context }) =>
    list.toSorted((a, b) => compareSortKeys(sortKeyOf(a), sortKeyOf(b), context.site.naturalOrder)),
  unique: distinct,
};

export const OBJECT_METHODS: Methods<ObjectValue> = {
  keys: (object) => object.keys(),
  values: (object) => entriesOf(object).map(([, value]) => value),
};

function holds(list: Value[], wanted: Value, { context }: Arguments): boolean {
  context.step(list.length >> 2);
  return list.some((item) =>
    item instanceof TagValue ? isWithinTag(item.name, toText(wanted)) : equals(item, wanted, context),
  );
}

function flatten(list: Value[]): Value[] {
  return list.flatMap((item) => (Array.isArray(item) ? flatten(item) : [item]));
}
