import { areEqual } from "../../../query/compare.ts";
import { QueryError, type QueryContext } from "../../../query/context.ts";
import { ObjectValue, type Value } from "../../../query/values.ts";
import { form, sizeOf, type Definition, type Form, type Library } from "./definition.ts";
import { binaryOperation, compare } from "./operators.ts";
import { joinTexts, valueToText } from "./to-text.ts";
import { isTruthy, type Lambda } from "./types.ts";

const UNCHANGED = form(["any"], ([value]) => value);
const isPresent = (value: Value): boolean => value !== null;

export const LIST_FUNCTIONS: Library = {
  length: {
    forms: [
      form(["array"], ([list]) => list.length),
      form(["string"], ([text]) => text.length),
      form(["object"], ([object]) => object.keys().length),
    ],
    nullable: [0],
    ifNull: 0,
  },
  contains: containment((text) => text, true),
  icontains: containment((text) => text.toLowerCase(), true),
  econtains: containment((text) => text, false),
  all: quantifier((list, test) => list.every(test)),
  any: quantifier((list, test) => list.some(test)),
  none: quantifier((list, test) => !list.some(test)),

  map: ofList(form(["array", "function"], ([list, change]) => list.map((item) => change.call([item])))),
  filter: ofList(form(["array", "function"], ([list, test]) => list.filter((item) => isTruthy(test.call([item]))))),
  nonnull: { forms: [form(["array"], ([list]) => list.filter(isPresent)), { run: (args) => args.filter(isPresent) }] },
  firstvalue: ofList(form(["array"], ([list]) => list.find(isPresent) ?? null)),
  unique: ofList(
    // The plugin finds repeats by sorting, and leaves the list sorted.
    form(["array"], ([list], context) =>
      sortBy(list, undefined, context).filter((item, at, sorted) => at === 0 || !areEqual(item, sorted[at - 1]!)),
    ),
  ),
  flat: ofList(
    form(["array"], ([list], context) => flatten(list, 1, context)),
    form(["array", "number"], (args, context) => flatten(...args, context)),
  ),
  slice: ofList(
    form(["array"], ([list]) => list),
    form(["array", "number"], ([list, start]) => list.slice(start)),
    form(["array", "number", "number"], ([list, start, end]) => list.slice(start, end)),
  ),
  reverse: {
    forms: [
      form(["array"], ([list]) => list.toReversed()),
      form(["string"], ([text]) => [...text].reverse().join("")),
      UNCHANGED,
    ],
  },
  sort: {
    forms: [
      form(["array"], ([list], context) => sortBy(list, undefined, context)),
      form(["array", "function"], (args, context) => sortBy(...args, context)),
      UNCHANGED,
    ],
  },
  join: {
    each: [1],
    forms: [
      form(["any"], ([value], context) => join(value, ", ", context)),
      form(["any", "string"], (args, context) => join(...args, context)),
      form(["array", "null"], ([list], context) => join(list, ", ", context)),
    ],
  },

  min: extreme(-1),
  max: extreme(1),
  minby: ofList(form(["array", "function"], (args, context) => extremeOf(-1, ...args, context))),
  maxby: ofList(form(["array", "function"], (args, context) => extremeOf(1, ...args, context))),
  sum: { forms: [form(["array"], ([list], context) => reduce(list, "+", context)), UNCHANGED] },
  product: { forms: [form(["array"], ([list], context) => reduce(list, "*", context)), UNCHANGED] },
  average: {
    forms: [
      form(["array"], ([list], context) => {
        const sum = reduce(list, "+", context);
        return sum === null ? null : binaryOperation("/", sum, list.length, context);
      }),
      UNCHANGED,
    ],
  },
  reduce: {
    each: [1],
    nullable: [0, 1],
    forms: [
      form(["array", "string"], (args, context) => reduce(...args, context)),
      form(["array", "function"], ([[first = null, ...rest], combine]) =>
        rest.filter(isPresent).reduce((result, item) => combine.call([result, item]), first),
      ),
    ],
  },
};

function ofList(...forms: Form[]): Definition {
  return { forms, nullable: [0] };
}

/** With `looksInside`, a list contains whatever one of its items contains, such as a part of a text. */
function containment(fold: (text: string) => string, looksInside: boolean): Definition {
  const contains = (whole: Value, part: Value, context: QueryContext): boolean => {
    context.step(1 + (sizeOf(whole) >> 4));
    if (Array.isArray(whole))
      return whole.some((item) => (looksInside ? contains(item, part, context) : areEqual(item, part)));
    if (typeof part === "string" && typeof whole === "string") return fold(whole).includes(fold(part));
    if (typeof part === "string" && whole instanceof ObjectValue) return whole.get(part) !== undefined;
    return areEqual(whole, part);
  };
  return { each: [1], forms: [form(["any", "any"], (args, context) => contains(...args, context))] };
}

function quantifier(holds: (list: Value[], test: (item: Value) => boolean) => boolean): Definition {
  return {
    forms: [
      form(["array"], ([list]) => holds(list, isTruthy)),
      form(["array", "function"], ([list, test]) => holds(list, (item) => isTruthy(test.call([item])))),
      { run: (args) => holds(args, isTruthy) },
    ],
  };
}

function flatten(list: Value[], depth: number, context: QueryContext): Value[] {
  for (let level = 1; level <= depth && list.some(Array.isArray); level++) {
    context.allow(list.reduce<number>((length, item) => length + (Array.isArray(item) ? item.length : 1), 0));
    list = list.flat();
  }
  return list;
}

function withKeys(list: Value[], keyFunction: Lambda | undefined): { item: Value; key: Value }[] {
  return list.map((item) => ({ item, key: keyFunction ? keyFunction.call([item]) : item }));
}

function sortBy(list: Value[], keyFunction: Lambda | undefined, context: QueryContext): Value[] {
  return withKeys(list, keyFunction)
    .sort((a, b) => compare(a.key, b.key, context))
    .map(({ item }) => item);
}

function join(value: Value, separator: string, context: QueryContext): string {
  return joinTexts(Array.isArray(value) ? value : [value], (item) => valueToText(item, context), separator, context);
}

function extreme(sign: 1 | -1): Definition {
  const run = (list: Value[], context: QueryContext): Value => extremeOf(sign, list, undefined, context);
  return { forms: [form(["array"], ([list], context) => run(list, context)), { run }] };
}

/** Null keys don't count. Of equals, the first is the least and the last is the greatest. */
function extremeOf(sign: 1 | -1, list: Value[], keyFunction: Lambda | undefined, context: QueryContext): Value {
  const entries = withKeys(list, keyFunction).filter(({ key }) => key !== null);
  if (entries.length === 0) return list[0] ?? null;
  return entries.reduce((best, next) => (compare(best.key, next.key, context) > 0 === sign > 0 ? best : next)).item;
}

function reduce(list: Value[], operator: string, context: QueryContext): Value {
  if (list.length === 0) return null;
  if (operator === "&") return list.reduce((a, b) => isTruthy(a) && isTruthy(b));
  if (operator === "|") return list.reduce((a, b) => isTruthy(a) || isTruthy(b));
  if (operator === "+" || operator === "-" || operator === "*" || operator === "/")
    return list.reduce((a, b) => binaryOperation(operator, a, b, context));
  throw new QueryError('reduce() does not know this operator. Use "+", "-", "*", "/", "&" or "|".');
}
