// Puts filters and sorts in the terms of the shared planner. The keys here mirror `equals`, `difference` and `contains`.
import { DateTime, Duration } from "luxon";
import { compareCodePoints } from "../../common/text.ts";
import { anyOfKind, compareNumerals, type Keys, type LookUp } from "../../query/column.ts";
import { bareTagKey } from "../../query/compare.ts";
import { linkKey } from "../../query/links.ts";
import { MAY_PASS, MAY_WARN, type Condition, type Ordering, type RowLanguage } from "../../query/planner.ts";
import { LinkValue, ObjectValue, typeOf, type Value } from "../../query/values.ts";
import { folderOf, nameOf } from "../../vault/paths.ts";
import { isTruthy, linkTarget, toNumber, toText } from "./convert.ts";
import { readDate } from "./dates.ts";
import type { BaseView } from "./definition.ts";
import { Evaluator } from "./evaluator.ts";
import { ExpressionError, isFixed, isName, keyUnder, type Call, type Expression } from "./expression.ts";
import { FileValue, fileValueOf } from "./file-value.ts";
import type { Filter } from "./filter.ts";
import type { Formula } from "./formula.ts";
import { DateDifference, PatternValue, TagValue } from "./kinds.ts";
import { filesOf, type Source } from "./look-ups.ts";
import { sortKeyOf } from "./ordering.ts";

type Column = [mode: keyof typeof MODES, expression: Expression, ...formulas: [string, Expression | null][]];

const DAY = 24 * 60 * 60 * 1000;
/** The key of a value that may match anything. Every look-up asks for it. */
const WILD = "wild:";
const MAX_FORMULA_DEPTH = 4;
const TEXT_KINDS = ["text", "string"];

const MODES = {
  truth: (value: Value): Keys => (isTruthy(value) ? ["true:"] : []),
  equal: equalityKeys,
  measure: (value: Value): Keys => (isSpan(value) ? [WILD] : measures(value)),
  contains(value: Value): Keys {
    if (value instanceof ObjectValue) return null;
    if (value === null || Array.isArray(value)) return value?.flatMap(equalityKeys) ?? [];
    if (typeof value === "string") return [`lower:${value.toLowerCase()}`];
    return value instanceof LinkValue ? [...equalityKeys(value), `lower:${linkTarget(value).toLowerCase()}`] : [WILD];
  },
  text: (value: Value): Keys => (value === null ? [] : typeof value === "string" ? [`text:${value}`] : null),
  ascending: (value: Value): Keys => orderKeys(value, "~:"),
  descending: (value: Value): Keys => orderKeys(value, ":"),
  path: (value: Value): Keys => [`text:${toText(value)}`],
};

export const ROWS: RowLanguage<FileValue> = {
  name: "bases",
  unknown: MAY_WARN,
  files: (set, { index }) => filesOf(JSON.parse(set) as Source[], index),
  rows: (_, file, { index }) => [fileValueOf(file, index)],
  keys(column, file, context) {
    const { mode, formula, formulas } = context.index.constant(`bases column ${column}`, () => {
      const [mode, expression, ...named] = JSON.parse(column) as Column;
      const wrap = (given: Expression | null): Formula => ({
        title: "",
        lineOffset: 0,
        expression: given ?? new ExpressionError(),
      });
      return { mode, formula: wrap(expression), formulas: new Map(named.map(([name, given]) => [name, wrap(given)])) };
    });
    const value = new Evaluator(context, formulas).runQuietly(formula.expression, file);
    return value === undefined ? null : MODES[mode](value);
  },
  orderOf: (kind, { naturalOrder }) =>
    !TEXT_KINDS.includes(kind)
      ? compareNumerals
      : (a, b) => (kind === "string" && naturalOrder(a, b)) || compareCodePoints(a, b),
};

function isSpan(value: Value): boolean {
  return value instanceof Duration || value instanceof DateDifference;
}

function dayKey(time: number): string {
  return `day:${Math.floor(time / DAY)}`;
}

/** Text is read as whatever it is compared with, so it has a key for each reading. */
function equalityKeys(value: Value): string[] {
  if (Array.isArray(value)) return value.length > 0 ? value.flatMap(equalityKeys) : ["null:"];
  if (value === null) return ["null:"];
  if (value instanceof DateTime) return [dayKey(value.toMillis())];
  if (value instanceof FileValue) return [`link:${value.path}`, `text:${value.path}`];
  if (value instanceof LinkValue) return [`link:${linkKey(value)}`, `text:${linkTarget(value)}`];
  if (value instanceof TagValue) {
    const keys = [`tag:${bareTagKey(value.name)}`];
    for (let name = bareTagKey(toText(value)); name; name = folderOf(name)) keys.push(`tag:${name}`);
    return keys;
  }
  if (typeof value === "object" || /^!?\[/.test(String(value))) return [WILD];
  const [number, date] = [toNumber(value), typeof value === "string" ? readDate(value) : undefined];
  return [`text:${value}`, ...(number === undefined ? [] : [`number:${number}`]), ...(date ? [dayKey(+date)] : [])];
}

/** Undefined if anything may equal it. */
function equalTo(value: Value): LookUp[] | undefined {
  const items = [value, ...(Array.isArray(value) ? value : [])];
  const keys = equalityKeys(value);
  if (keys.includes(WILD) || keys.some((key) => key.startsWith("tag:")) || items.slice(1).some(Array.isArray))
    return undefined;
  for (const item of items) {
    keys.push(`tag:${bareTagKey(toText(item))}`);
    // A number counts as milliseconds beside a date.
    if (typeof item === "number" || typeof item === "boolean") keys.push(dayKey(Number(item)));
  }
  const numbers = items.some((item) => item instanceof DateTime) ? [anyOfKind("number")] : [];
  return [...keys.map((key): LookUp => ["=", key]), ...numbers];
}

function measures(value: Value): string[] {
  const text = value instanceof LinkValue ? nameOf(linkTarget(value)) : typeof value === "string" ? value : undefined;
  const numbers = [toNumber(value), text === undefined ? undefined : readDate(text)?.toMillis()];
  const keys = numbers.filter((number) => number !== undefined && !Number.isNaN(number)).map((n) => `number:${n}`);
  return typeof value === "string" ? [...keys, `text:${value}`] : keys;
}

function holding(wanted: Value): LookUp[] | undefined {
  const lookUps = equalTo(wanted);
  return lookUps && [...lookUps, ["has", `lower:${toText(wanted).toLowerCase()}`]];
}

/** Null comes last in either direction. */
function orderKeys(given: Value, nullKey: string): Keys {
  const value = sortKeyOf(given);
  if (value === null || typeof value === "string") return [value === null ? nullKey : `string:${value}`];
  const number = Array.isArray(value) ? NaN : (toNumber(value) ?? NaN);
  return Number.isNaN(number) ? null : [`${typeOf(value)}:${number}`];
}

/** Undefined for an expression that reads `this`, or that JSON cannot hold. */
function columnOf(mode: Column[0], expression: Expression, { formulas }: Evaluator): string | undefined {
  const column: Column = [mode, expression];
  let isShared = true;
  const visit = (_: string, node: unknown): unknown => {
    if (node instanceof PatternValue || node === Infinity || isName(node as Expression, "this")) isShared = false;
    return node;
  };
  if (JSON.stringify(expression, visit).includes('"formula"'))
    for (const [name, formula] of formulas) {
      const wasShared: boolean = isShared;
      const isSound = !(formula.expression instanceof ExpressionError) && JSON.stringify(formula.expression, visit);
      // A row that reaches any other formula meets a fault, and is left for the query.
      column.push([name, isSound && isShared ? (formula.expression as Expression) : null]);
      isShared = wasShared;
    }
  return isShared ? JSON.stringify(column) : undefined;
}

/** Undefined if the order depends on the note that shows the base. */
export function orderOf(orderings: BaseView["sort"], evaluator: Evaluator): Ordering[] | undefined {
  const order = orderings.map(({ column, descending }) => [
    columnOf(descending ? "descending" : "ascending", column.expression as Expression, evaluator),
    descending,
  ]);
  order.push([columnOf("path", { kind: "name", name: "file" }, evaluator), false]);
  return order.every(([column]) => column) ? (order as Ordering[]) : undefined;
}

/** What a row must meet to pass the filter, or to make it warn. */
export function conditionOf(filter: Filter, isThorough: boolean, evaluator: Evaluator): Condition {
  const inColumn = (mode: Column[0], node: Expression, lookUps: LookUp[] | undefined): Condition | undefined => {
    const column = columnOf(mode, node, evaluator);
    if (column === undefined) return undefined;
    return lookUps ? { column, lookUps: [...lookUps, ["=", WILD]] } : negated({ column, lookUps: [] });
  };
  /** For a test of something in the row against values that are the same for all rows. */
  const compared = (
    mode: Column[0],
    row: Expression,
    fixed: Expression[],
    find: (values: Value[]) => LookUp[] | undefined,
  ): Condition | undefined => {
    const values = fixed.map((node) => (isFixed(node) ? evaluator.runQuietly(node) : undefined));
    return values.includes(undefined) || isFixed(row) ? undefined : inColumn(mode, row, find(values as Value[]));
  };
  const each = (values: Value[], find: (value: Value) => LookUp[] | undefined): LookUp[] | undefined => {
    const found = values.map(find);
    return found.includes(undefined) ? undefined : (found as LookUp[][]).flat();
  };

  const ofCall = ({ of, name, args }: Call): Condition | undefined => {
    if (!of || !args[0]) return undefined;
    const isSafe = (): boolean => args.every((arg) => isFixed(arg) && evaluator.runQuietly(arg) !== undefined);
    // The first step of narrowing has used these already.
    if (isName(of, "file") && ["hasTag", "hasLink", "inFolder", "hasProperty"].includes(name))
      return isSafe() ? MAY_PASS : undefined;
    if (name === "startsWith" || name === "endsWith")
      return compared("text", of, args, ([part]) => [["has", `text:${toText(part!)}`]]);
    if (name !== "contains" && name !== "containsAny") return undefined;
    if (!isFixed(of))
      return compared("contains", of, args, (values) =>
        each(name === "contains" ? [values[0]!] : values.flat(), holding),
      );
    const list = name === "contains" && args.length === 1 ? evaluator.runQuietly(of) : undefined;
    return list === null || Array.isArray(list)
      ? compared("equal", args[0], [], () => each(list ?? [], equalTo))
      : undefined;
  };

  const ofExpression = (node: Expression, depth: number): Condition => {
    const formula = evaluator.formulas.get(keyUnder(node, "formula")!)?.expression;
    if (formula && !(formula instanceof ExpressionError) && depth < MAX_FORMULA_DEPTH)
      return ofExpression(formula, depth + 1);
    if (isFixed(node)) return evaluator.runQuietly(node) === undefined ? MAY_WARN : MAY_PASS;
    let found: Condition | undefined;
    let isNarrow = true;
    if (node.kind === "binary") {
      const { operator, left, right } = node;
      if (operator === "&&" || operator === "||") {
        const parts = [left, right].map((side) => ofExpression(side, depth));
        return operator === "&&" ? { all: parts } : { any: parts };
      }
      const [row, fixed] = isFixed(left) ? [right, left] : [left, right];
      isNarrow = operator !== "!=";
      if (operator === "==" || operator === "!=")
        found = compared("equal", row, [fixed], ([value]) => (isNarrow ? equalTo(value!) : undefined));
      else if (/[<>]/.test(operator)) {
        const test = operator.startsWith("<") === (row === left) ? "<=" : ">=";
        found = compared("measure", row, [fixed], ([value]) => [
          ...measures(value!).map((key): LookUp => [test, key]),
          ...(isSpan(value!) ? [anyOfKind("text")] : []),
        ]);
      }
    } else if (node.kind === "unary" && node.operator === "!") {
      [found, isNarrow] = [negated(ofExpression(node.operand, depth)), false];
    } else if (node.kind === "call") found = ofCall(node);
    const wantsTruth = isThorough && (found === undefined || found === MAY_PASS || !isNarrow);
    return (wantsTruth ? inColumn("truth", node, [["=", "true:"]]) : undefined) ?? found ?? MAY_WARN;
  };

  if (!("join" in filter)) return ofExpression(filter.expression, 0);
  const parts = filter.parts.map((part) => conditionOf(part, isThorough, evaluator));
  if (filter.join === "and" || parts.length === 0) return { all: parts };
  return filter.join === "or" ? { any: parts } : negated({ any: parts });
}

/** An index may name too many rows, so it rules none out of a negation. It still tells which may warn. */
function negated(condition: Condition): Condition {
  return { any: [condition, MAY_PASS] };
}
