import { DateTime, Duration } from "luxon";
import type { QueryContext } from "../../../query/context.ts";
import type { Value } from "../../../query/values.ts";
import { difference, equals } from "../values/comparison.ts";
import { describe, toNumber, toText } from "../values/convert.ts";
import { readDate, toDuration } from "../values/dates.ts";
import { ExpressionError, type Operator } from "./expression.ts";
import { DateDifference } from "../values/kinds.ts";

type Arithmetic = "+" | "-" | "*" | "/" | "%";

const ARITHMETIC: Record<Arithmetic, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

export function operate(operator: Exclude<Operator, "&&" | "||">, a: Value, b: Value, context: QueryContext): Value {
  switch (operator) {
    case "==":
      return equals(a, b, context);
    case "!=":
      return !equals(a, b, context);
    case "<":
      return (difference(a, b) ?? NaN) < 0;
    case ">":
      return (difference(a, b) ?? NaN) > 0;
    case "<=":
      return (difference(a, b) ?? NaN) <= 0;
    case ">=":
      return (difference(a, b) ?? NaN) >= 0;
    default:
      return calculate(operator, a, b);
  }
}

/** Arithmetic on what is missing gives null, and so does a division by zero. */
export function calculate(operator: Arithmetic, a: Value, b: Value): Value {
  const timed = calculateWithTime(operator, a, b);
  if (timed !== undefined) return timed;
  if (operator === "+" && Array.isArray(a) && Array.isArray(b)) return [...a, ...b];
  if (operator === "+" && (typeof a === "string" || typeof b === "string")) {
    // `due + "1w"` for a note that has no such date.
    return a === null && toDuration(b) ? null : toText(a) + toText(b);
  }
  if (a === null || b === null || a === "" || b === "") return null;
  const [left, right] = [toNumber(a), toNumber(b)];
  if (left === undefined || right === undefined) {
    throw new ExpressionError(
      `"${operator}" cannot combine ${describe(a)} and ${describe(b)}. Convert them with number(), date() or duration().`,
    );
  }
  const result = ARITHMETIC[operator](left, right);
  return Number.isFinite(result) ? result : null;
}

function calculateWithTime(operator: Arithmetic, a: Value, b: Value): Value | undefined {
  if (operator === "*" && b instanceof Duration && typeof a === "number") return calculateWithTime(operator, b, a);
  if (operator === "+" && a instanceof Duration && b instanceof DateTime) return calculateWithTime(operator, b, a);
  if (operator !== "+" && operator !== "-") {
    if (!(a instanceof Duration) || typeof b !== "number") return undefined;
    const scale = (amount: number): number => ARITHMETIC[operator](amount, b);
    if (operator === "%") return undefined;
    return Number.isFinite(scale(a.toMillis())) ? a.mapUnits(scale) : null;
  }
  const span = a instanceof DateTime || a instanceof Duration ? toDuration(b) : undefined;
  if (span) {
    const moved = (a as DateTime | Duration)[operator === "+" ? "plus" : "minus"](span);
    return moved.isValid ? moved : null;
  }
  if (operator === "+" || !(a instanceof DateTime || b instanceof DateTime)) return undefined;
  const [end, start] = [a, b].map((value) => (typeof value === "string" ? readDate(value) : value));
  return end instanceof DateTime && start instanceof DateTime ? new DateDifference(start, end) : undefined;
}
