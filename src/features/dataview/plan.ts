// Puts WHERE and SORT in the terms of the shared planner. The keys here mirror `compare`, `areEqual` and `contains`.
import { DateTime, Duration } from "luxon";
import { anyOfKind, compareNumerals, splitKey, type Keys, type LookUp } from "../../query/column.ts";
import { linkName, type CompareText } from "../../query/compare.ts";
import { QueryError, type QueryContext, type Surroundings } from "../../query/context.ts";
import { MAY_PASS, type Condition, type Ordering } from "../../query/planner.ts";
import { LinkValue, ObjectValue, type Value } from "../../query/values.ts";
import { compareCodePoints } from "../../common/text.ts";
import { evaluate, NO_FIELDS } from "./evaluate.ts";
import { isTruthy } from "./functions/index.ts";
import { typeName } from "./functions/types.ts";
import { LayeredObject } from "./values/objects.ts";
import { expressionIn } from "./parser/parse-expression.ts";
import type { Expression, Operator } from "./parser/syntax.ts";

/** The lists that `any` or `filter` goes through, each with the name of its items. */
type Loop = [call: string, list: string, item: string];
type Test = "<=" | ">=";
type Column = [mode: keyof typeof MODES, expression: string, ...loops: Loop[]];

const KINDS = ["", "array", "boolean", "date", "duration", "function", "link", "number", "object", "string", "widget"];
const TESTS: Partial<Record<Operator, Test[]>> = {
  "<": ["<="],
  "<=": ["<="],
  ">": [">="],
  ">=": [">="],
  "=": ["<=", ">="],
};
const MIRRORED = { "<=": ">=", ">=": "<=" } as const;
const DAY = 24 * 60 * 60 * 1000;

const MODES = {
  truth: (value: Value) => (isTruthy(value) ? ["true:"] : []),
  value: (value: Value) => [indexKeyOf(value)],
  order: (value: Value) => (isToldByKey(value) ? [indexKeyOf(value)] : []),
  items: (value: Value) => leavesOf(value).map(indexKeyOf),
  lower: (value: Value) => leavesOf(value).map((leaf) => indexKeyOf(lowered(leaf))),
};

/** Its kind is the name of its type, which is how unlike types are ordered. */
function indexKeyOf(value: Value): string {
  const type = typeName(value);
  if (type === "date" || type === "duration") return `${type}:${(value as DateTime).toMillis()}`;
  // It sorts before every number.
  if (Number.isNaN(value)) return "number:-Infinity";
  if (typeof value !== "object") return `${type}:${typeof value === "boolean" ? Number(value) : value}`;
  // Equal objects have equal fields, and this one tells files apart.
  const path = value instanceof ObjectValue ? value.get("path") : undefined;
  if (typeof path === "string") return `object:/${path}`;
  return value === null ? ":" : `${type}:${value instanceof LinkValue ? linkName(value) : ""}`;
}

function isToldByKey(value: Value): boolean {
  if (value instanceof LinkValue) return !value.fragment;
  return !Number.isNaN(value) && !["array", "object", "function", "widget"].includes(typeName(value));
}

function leavesOf(value: Value): Value[] {
  return Array.isArray(value) ? value.flatMap(leavesOf) : [value];
}

function lowered(value: Value): Value {
  return typeof value === "string" ? value.toLowerCase() : value;
}

export function orderOf(kind: string, { textOrder }: Surroundings): CompareText {
  return kind === "string" || kind === "link" ? (a, b) => textOrder(a, b) || compareCodePoints(a, b) : compareNumerals;
}

export function keysOf(column: string, fields: ObjectValue, context: QueryContext): Keys {
  const [mode, text, ...loops] = context.index.constant(
    `dataview column ${column}`,
    () => JSON.parse(column) as Column,
  );
  const within = (row: ObjectValue, depth: number): Keys => {
    // A field of this name hides the query's own note.
    if (row.get("this") !== undefined) return null;
    const [call, list = text, item] = loops[depth] ?? [];
    const value = tryToEvaluate(expressionIn(list, context.index), row, context);
    // A row that fails is dropped.
    if (value === undefined || (value === null && call === "filter")) return [];
    if (item === undefined) return MODES[mode](value);
    if (!Array.isArray(value)) return null;
    const keys = value.map((each) => within(new LayeredObject(new ObjectValue([[item, each]]), row), depth + 1));
    return keys.includes(null) ? null : (keys.flat() as string[]);
  };
  return within(fields, 0);
}

export function tryToEvaluate(expression: Expression, row: ObjectValue, context: QueryContext): Value | undefined {
  try {
    return evaluate(expression, row, context);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    // If it was the limit of steps, this throws again.
    context.step(100);
    return undefined;
  }
}

export function orderingOf({ expression, descending }: { expression: Expression; descending: boolean }): Ordering {
  return [JSON.stringify(["order", expression.text!] satisfies Column), descending];
}

/** What a row must meet for the expression to be true of it. */
export function conditionOf(
  node: Expression,
  isThorough: boolean,
  context: QueryContext,
  loops: Loop[] = [],
): Condition {
  const inColumn = (mode: Column[0], { text }: Expression, lookUps: LookUp[]): Condition => ({
    column: JSON.stringify([mode, text!, ...loops] satisfies Column),
    lookUps,
  });
  /** For a test of something in the row against a value that is the same for all rows. */
  const compared = (
    row: Expression,
    fixed: Expression,
    mode: Column[0],
    find: (value: Value) => LookUp[] | false,
  ): Condition | false => {
    const value = fixed.isFixed && !row.isFixed && !row.usesHost ? tryToEvaluate(fixed, NO_FIELDS, context) : undefined;
    const lookUps = value !== undefined && find(value);
    return lookUps && inColumn(mode, row, lookUps);
  };

  let found: Condition | false = false;
  if (node.kind === "chain") {
    const { first, rest } = node;
    const [operator, second] = rest[0]!;
    if (operator === "and" || operator === "or") {
      const part = (operand: Expression): Condition => conditionOf(operand, isThorough, context, loops);
      return rest.reduce<Condition>(
        (left, [join, right]) => (join === "and" ? { all: [left, part(right)] } : { any: [left, part(right)] }),
        part(first),
      );
    }
    const [row, fixed] = first.isFixed ? [second, first] : [first, second];
    const tests =
      rest.length === 1 ? TESTS[operator]?.map((test) => (row === first ? test : MIRRORED[test])) : undefined;
    if (tests)
      found = compared(row, fixed, "value", (value) =>
        tests[1] ? [["=", indexKeyOf(value)]] : range(tests[0]!, value),
      );
    const gap = tests && !found && fixed.isFixed && gapIn(row, tryToEvaluate(fixed, NO_FIELDS, context));
    if (tests && gap) {
      const [inRow, from, sign] = gap.later.isFixed ? [gap.earlier, gap.later, -1] : [gap.later, gap.earlier, 1];
      const near = (test: Test): Condition =>
        compared(
          inRow,
          from,
          "value",
          (date) => date instanceof DateTime && around(sign > 0 ? test : MIRRORED[test], date, sign * gap.length),
        ) || MAY_PASS;
      found = node.usesHost === true && { all: tests.map(near) };
    }
  } else if (node.kind === "call" && node.callee.kind === "variable" && node.args.length === 2) {
    const [{ name }, whole, part] = [node.callee, ...(node.args as [Expression, Expression])];
    const fold = name === "icontains" ? lowered : (value: Value): Value => value;
    if (/^[ie]?contains$/.test(name)) {
      const mode = name === "icontains" ? "lower" : "items";
      found =
        compared(whole, part, mode, (value) => !Array.isArray(value) && holding(fold(value))) ||
        (name !== "icontains" && compared(part, whole, "value", heldBy));
    } else if (name === "startswith" || name === "endswith") {
      found = compared(
        whole,
        part,
        "value",
        (value) => typeof value === "string" && [["has", indexKeyOf(value)], anyOfKind("array")],
      );
    } else if ((name === "any" || name === "filter") && part.kind === "lambda" && part.parameters.length === 1) {
      const loop: Loop = [name, whole.text!, part.parameters[0]!];
      if (!whole.usesHost && node.usesHost) return conditionOf(part.body, isThorough, context, [...loops, loop]);
    }
  }
  return found || (isThorough && !node.usesHost ? inColumn("truth", node, [["=", "true:"]]) : MAY_PASS);
}

/** For `later - earlier` beside a duration, and `(later - earlier).days` beside a number. */
function gapIn(
  node: Expression,
  other: Value | undefined,
): { later: Expression; earlier: Expression; length: number } | false {
  if (node.kind === "index" && node.key.kind === "literal" && /^days?$/.test(String(node.key.value)))
    return Number.isFinite(other) && gapIn(node.object, Duration.fromMillis(Number(other) * DAY));
  if (node.kind !== "chain" || node.rest.length > 1 || node.rest[0]![0] !== "-") return false;
  return other instanceof Duration && { later: node.first, earlier: node.rest[0]![1], length: other.toMillis() };
}

/** A difference of dates is measured in months of four weeks or 30 days, so beyond some weeks it is only roughly true. */
function around(test: Test, date: DateTime, offset: number): LookUp[] {
  const slack = Math.abs(offset) < 20 * DAY ? 0 : Math.abs(offset) / 4 + 7 * DAY;
  const limit = date.toMillis() + offset + (test === "<=" ? 1 : -1) * (slack + 1000);
  return [[test, `date:${limit}`], ...KINDS.filter((kind) => kind !== "date").map(anyOfKind)];
}

function range(test: Test, value: Value): LookUp[] {
  const key = indexKeyOf(value);
  const place = KINDS.indexOf(splitKey(key)[0]);
  return [[test, key], ...(test === "<=" ? KINDS.slice(0, place) : KINDS.slice(place + 1)).map(anyOfKind)];
}

/** A text may be a part of another, or the name of an object's field. */
function holding(part: Value): LookUp[] {
  return typeof part === "string" ? [["has", indexKeyOf(part)], anyOfKind("object")] : [["=", indexKeyOf(part)]];
}

/** For a list, `contains` gives a list of answers, which counts as true. */
function heldBy(whole: Value): LookUp[] {
  const lookUps = leavesOf(whole).flatMap((leaf): LookUp[] => [
    [typeof leaf === "string" ? "in" : "=", indexKeyOf(leaf)],
    ...(leaf instanceof ObjectValue ? [anyOfKind("string")] : []),
  ]);
  return [...lookUps, anyOfKind("array")];
}
