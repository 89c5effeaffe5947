// Puts filters and sorts in the terms of the shared planner.
import { foldName } from "../../../common/text.ts";
import { anyOfKind, type LookUp } from "../../../query/column.ts";
import { bareTagKey } from "../../../query/compare.ts";
import { linkKey } from "../../../query/links.ts";
import { MAY_PASS, MAY_WARN, type Condition, type Ordering } from "../../../query/planner.ts";
import { LinkValue, type Value } from "../../../query/values.ts";
import { toText } from "../values/convert.ts";
import type { BaseView } from "../definition.ts";
import type { Evaluator } from "../expressions/evaluator.ts";
import {
  ExpressionError,
  isFixed,
  isName,
  keyUnder,
  literal,
  type Call,
  type Expression,
} from "../expressions/expression.ts";
import { FileValue } from "../values/file-value.ts";
import type { Filter } from "../filter.ts";
import { toLink } from "../functions/arguments.ts";
import { columnOf, equalTo, holding, isSpan, measures, WILD, type Column } from "./keys.ts";

/** Formulas may use each other in a circle. */
const MAX_FORMULAS = 20;
const FILE: Expression = { kind: "name", name: "file" };

/** Undefined if the order depends on the note that shows the base. */
export function orderOf(orderings: BaseView["sort"], evaluator: Evaluator): Ordering[] | undefined {
  const planner = new FilterPlanner(evaluator, false);
  const order = orderings.map(({ column, descending }) => [
    columnOf(descending ? "descending" : "ascending", planner.expand(column.expression as Expression), evaluator),
    descending,
  ]);
  order.push([columnOf("path", FILE, evaluator), false]);
  return order.every(([column]) => column) ? (order as Ordering[]) : undefined;
}

/** What a row must meet to pass the filter, or to make it warn. */
export function conditionOf(filter: Filter, isThorough: boolean, evaluator: Evaluator): Condition {
  if (!("join" in filter)) return new FilterPlanner(evaluator, isThorough).conditionOf(filter.expression);
  const parts = filter.parts.map((part) => conditionOf(part, isThorough, evaluator));
  if (filter.join === "and" || parts.length === 0) return { all: parts };
  return filter.join === "or" ? { any: parts } : negated({ any: parts });
}

/** Its methods give undefined for a form that they don't know. */
class FilterPlanner {
  private readonly evaluator: Evaluator;
  private readonly isThorough: boolean;
  /** What `value` means, inside a `filter` of a list that is the same for all rows. */
  private readonly item: Value | undefined;
  private formulasLeft = MAX_FORMULAS;

  constructor(evaluator: Evaluator, isThorough: boolean, item?: Value) {
    this.evaluator = evaluator;
    this.isThorough = isThorough;
    this.item = item;
  }

  /** What a formula stands for. */
  expand(node: Expression): Expression {
    const found = this.evaluator.formulas.get(keyUnder(node, "formula")!)?.expression;
    const isUsable = found && !(found instanceof ExpressionError) && this.item === undefined;
    return isUsable && this.formulasLeft-- > 0 ? this.expand(found) : node;
  }

  conditionOf(given: Expression): Condition {
    const node = this.expand(given);
    if (isFixed(node)) return this.valueOf(node) === undefined ? MAY_WARN : MAY_PASS;
    const truth = (): Condition | undefined =>
      this.isThorough ? this.inColumn("truth", node, [["=", "true:"]]) : undefined;
    if (node.kind === "unary" && node.operator === "!") return truth() ?? negated(this.conditionOf(node.operand));
    if (node.kind !== "binary")
      return (node.kind === "call" && this.ofCall(node)) || (this.ofCount(node, 1) ?? truth() ?? MAY_WARN);

    const { operator, left, right } = node;
    if (operator === "&&") return { all: [this.conditionOf(left), this.conditionOf(right)] };
    if (operator === "||") return { any: [this.conditionOf(left), this.conditionOf(right)] };
    const [row, fixed] = this.valueOf(left) === undefined ? [left, right] : [right, left];
    const value = this.valueOf(fixed);
    let found: Condition | undefined;
    if (value !== undefined && operator === "!=") found = truth() ?? this.inColumn("equal", row, undefined);
    if (value !== undefined && operator === "==") found = this.inColumn("equal", row, equalTo(value));
    if (value !== undefined && /[<>]/.test(operator)) {
      const test = operator.startsWith("<") === (row === left) ? "<=" : ">=";
      const lookUps = measures(value).map((key): LookUp => [test, key]);
      if (test === ">=" && typeof value === "number")
        found = this.ofCount(row, operator.endsWith("=") ? Math.ceil(value) : Math.floor(value) + 1);
      found ??= this.inColumn("measure", row, isSpan(value) ? [...lookUps, anyOfKind("text")] : lookUps);
    }
    return found ?? truth() ?? MAY_WARN;
  }

  private ofCall({ of, name, args }: Call): Condition | undefined {
    if (!of || !args[0]) return undefined;
    const self = this.valueOf(of);
    if (self !== undefined) {
      if (args.length > 1) return undefined;
      if (name === "hasLink" && self instanceof FileValue && isName(args[0], "file"))
        return this.inColumn(
          "equal",
          FILE,
          [...self.linkKeys].map((key) => ["=", `link:${key}`]),
        );
      const isList = name === "contains" && (self === null || Array.isArray(self));
      return isList ? this.inColumn("equal", args[0], each(self ?? [], equalTo)) : undefined;
    }

    const values = args.map((arg) => this.valueOf(arg));
    if (!values.every((value) => value !== undefined)) return undefined;
    const text = toText(values[0]!);
    if (name === "startsWith" || name === "endsWith") return this.inColumn("text", of, [["has", `text:${text}`]]);
    if (name === "contains") return this.inColumn("contains", of, holding(values[0]!));
    if (name === "containsAny") return this.inColumn("contains", of, each(values.flat(), holding));
    if (!isName(of, "file")) return undefined;
    const inField = (key: string, lookUps: LookUp[]): Condition | undefined =>
      this.inColumn("contains", { kind: "member", of, key: literal(key) }, lookUps);
    if (name === "hasTag")
      return inField(
        "tags",
        values.flat().map((tag) => ["=", `tag:${bareTagKey(toText(tag))}`]),
      );
    if (name === "inFolder") return inField("path", [["has", `lower:${foldName(text).replace(/^\/+|\/+$/g, "")}`]]);
    if (name !== "hasLink" || !isFixed(args[0])) return undefined;
    const link = toLink(values[0]!, this.evaluator.context, this.evaluator.context);
    return inField("links", link instanceof LinkValue ? [["=", `link:${linkKey(link)}`]] : []);
  }

  /** For what the row and the host have in common, as in `this.file.links.filter(file.hasLink(value)).length > 2`. */
  private ofCount(given: Expression, least: number, isLength = false): Condition | undefined {
    const node = this.expand(given);
    if (!isLength) {
      const isCount = node.kind === "member" && node.key.kind === "literal" && node.key.value === "length";
      return isCount && least > 0 ? this.ofCount(node.of, least, true) : undefined;
    }
    if (node.kind !== "call" || !node.of || this.item !== undefined) return undefined;
    const [body] = node.args;
    if (node.name === "unique" && !body) return this.ofCount(node.of, least, true);
    if (node.name !== "filter" || !body) return undefined;
    const items = this.valueOf(node.of);
    if (Array.isArray(items))
      return { any: items.map((item) => new FilterPlanner(this.evaluator, false, item).conditionOf(body)), least };
    // The other way round: `file.links.filter(this.file.links.contains(value))`.
    const isTest = body.kind === "call" && body.name === "contains" && body.args.length === 1;
    const list = isTest && body.of && isName(body.args[0], "value") ? this.valueOf(body.of) : undefined;
    return Array.isArray(list) ? this.inColumn("equal", node.of, each(list, equalTo)) : undefined;
  }

  /** Undefined if it differs from row to row, or warns. */
  private valueOf(node: Expression): Value | undefined {
    if (isName(node, "value")) return this.item;
    return isFixed(node) ? this.evaluator.runQuietly(node) : undefined;
  }

  /** Without look-ups it rules no row out, and only tells which may warn. */
  private inColumn(mode: Column[0], node: Expression, lookUps: LookUp[] | undefined): Condition | undefined {
    const barred = this.item === undefined ? undefined : ["this", "value", "index"];
    const column = columnOf(mode, node, this.evaluator, barred);
    if (column === undefined) return undefined;
    return lookUps ? { column, lookUps: [...lookUps, ["=", WILD]] } : negated({ column, lookUps: [] });
  }
}

function each(values: Value[], find: (value: Value) => LookUp[] | undefined): LookUp[] | undefined {
  const found = values.map(find);
  return found.includes(undefined) ? undefined : (found as LookUp[][]).flat();
}

/** An index may name too many rows, so it rules none out of a negation. It still tells which may warn. */
function negated(condition: Condition): Condition {
  return { any: [condition, MAY_PASS] };
}
