import type { DateTime, Duration } from "luxon";
import { compareCodePoints } from "../../../common/text.ts";
import { areEqual, compareValues } from "../../../query/compare.ts";
import { QueryError, type QueryContext } from "../../../query/context.ts";
import { entriesOf, ObjectValue, type Value } from "../../../query/values.ts";
import { typeInWords } from "../../../query/wording.ts";
import { findForm, form, sizeOf, type Form } from "./definition.ts";
import { normalizeDuration } from "./time.ts";
import { valueToText } from "./to-text.ts";
import { typeName } from "./types.ts";

type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type BinaryOperator = Arithmetic | "<" | "<=" | ">" | ">=" | "=" | "!=";

const DIFFERENCE_UNITS = ["years", "months", "days", "hours", "minutes", "seconds", "milliseconds"] as const;
const DATE_STEPS = 20;
const BOTH_NULL = form(["null", "null"], () => null);
const DATE_AND_NULL = eitherWay(form(["date", "null"], () => null));

const ARITHMETIC: Record<Arithmetic, Form[]> = {
  "+": [
    form(["number", "number"], ([a, b]) => a + b),
    form(["string", "any"], concatenate),
    form(["any", "string"], concatenate),
    ...eitherWay(form(["date", "duration"], ([date, duration]) => validDate(date.plus(duration)))),
    form(["duration", "duration"], ([a, b]) => normalizeDuration(a.plus(b))),
    form(["array", "array"], ([a, b], context) => {
      context.allow(a.length + b.length);
      return a.concat(b);
    }),
    form(["object", "object"], (objects, context) => {
      const fields = objects.flatMap(entriesOf);
      context.step(fields.length);
      return new ObjectValue(fields);
    }),
    BOTH_NULL,
    ...DATE_AND_NULL,
  ],
  "-": [
    form(["number", "number"], ([a, b]) => a - b),
    form(["date", "date"], ([a, b]) => normalizeDuration(a.diff(b, [...DIFFERENCE_UNITS]))),
    form(["date", "duration"], ([date, duration]) => validDate(date.minus(duration))),
    form(["duration", "duration"], ([a, b]) => normalizeDuration(a.minus(b))),
    BOTH_NULL,
    ...DATE_AND_NULL,
  ],
  "*": [
    form(["number", "number"], ([a, b]) => a * b),
    ...eitherWay(
      form(["string", "number"], ([text, times], context) => {
        if (text === "" || !(times > 0)) return "";
        context.allow(text.length * times);
        return text.repeat(times);
      }),
    ),
    ...eitherWay(form(["duration", "number"], ([duration, factor]) => scale(duration, (amount) => amount * factor))),
    BOTH_NULL,
  ],
  "/": [
    form(["number", "number"], ([a, b]) => a / b),
    form(["duration", "number"], ([duration, divisor]) => scale(duration, (amount) => amount / divisor)),
    BOTH_NULL,
  ],
  "%": [form(["number", "number"], ([a, b]) => a % b), BOTH_NULL],
};

export function binaryOperation(operator: BinaryOperator, left: Value, right: Value, context: QueryContext): Value {
  switch (operator) {
    case "=":
    case "!=":
      context.step(1 + (sizeOf(left) >> 4));
      return areEqual(left, right) === (operator === "=");
    case "<":
      return compare(left, right, context) < 0;
    case "<=":
      return compare(left, right, context) <= 0;
    case ">":
      return compare(left, right, context) > 0;
    case ">=":
      return compare(left, right, context) >= 0;
  }
  const types = [typeName(left), typeName(right)];
  context.step(types.includes("date") || types.includes("duration") ? DATE_STEPS : 1);
  const found = findForm(ARITHMETIC[operator], [left, right]);
  if (found) return found.run([left, right], context);
  const remedy = types.includes("null")
    ? "Give the empty value a stand-in with default(), or leave it out with nonnull()."
    : "Convert one side with number(), date(), dur() or string().";
  throw new QueryError(`"${operator}" cannot combine ${types.map(typeInWords).join(" and ")}. ${remedy}`);
}

/** Null is the least. Unlike types go by Dataview's names for them. */
export function compare(a: Value, b: Value, context: QueryContext): number {
  context.step(1 + (sizeOf(a) >> 4));
  const byType = a === null || b === null ? 0 : compareCodePoints(typeName(a), typeName(b));
  return byType || compareValues(a, b, context.site.textOrder);
}

export function validDate(date: DateTime): DateTime {
  if (!date.isValid) throw new QueryError("It makes a date beyond the calendar. Check its numbers.");
  return date;
}

function eitherWay(original: Form): Form[] {
  const types = original.types!.toReversed();
  return [original, { types, run: (args, context) => original.run(args.toReversed(), context) }];
}

function concatenate(values: readonly [Value, Value], context: QueryContext): string {
  const [left, right] = [valueToText(values[0], context), valueToText(values[1], context)];
  context.allow(left.length + right.length);
  return left + right;
}

function scale(duration: Duration, change: (amount: number) => number): Duration {
  if (!Number.isFinite(change(duration.toMillis())))
    throw new QueryError("It makes an endless duration. Check that it does not divide by zero.");
  return normalizeDuration(duration.mapUnits(change));
}
