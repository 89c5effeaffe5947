import type { QueryContext } from "../../../query/context.ts";
import { entriesOf, ObjectValue, type Value } from "../../../query/values.ts";
import { isTruthy, toList, toText } from "../values/convert.ts";
import { ExpressionError, isFixed, isName, type Call, type Expression } from "./expression.ts";
import { fieldOf } from "./fields.ts";
import { fileValueOf, type FileValue } from "../values/file-value.ts";
import { Arguments } from "../functions/arguments.ts";
import { GLOBAL_FUNCTIONS } from "../functions/global.ts";
import { callMethod, LOOPS } from "../functions/index.ts";
import { calculate, operate } from "./operators.ts";
import { sizeOf } from "../values/size.ts";

/** What names mean while one expression is worked out for one file. */
export interface Scope {
  context: QueryContext;
  /** The host, if it is undefined. */
  file: FileValue | undefined;
  formulaOf(name: string, file: FileValue): Value;
  /** The results of the calls that are the same for every row. */
  fixed: Map<Call, Value>;
  random(): number;
  /** `value`, `index`, `key`, `acc` and `values`. */
  locals?: ReadonlyMap<string, Value>;
}

export function evaluate(node: Expression, scope: Scope): Value {
  const { context } = scope;
  context.step();
  switch (node.kind) {
    case "literal":
      return node.value;
    case "name":
      return valueNamed(node.name, scope);
    case "member":
      return member(node.of, evaluate(node.key, scope), scope);
    case "list":
      return bounded(
        node.items.map((item) => evaluate(item, scope)),
        context,
      );
    case "object":
      return bounded(new ObjectValue(node.items.map((item, at) => [node.keys[at]!, evaluate(item, scope)])), context);
    case "unary": {
      const operand = evaluate(node.operand, scope);
      return node.operator === "!" ? !isTruthy(operand) : calculate("*", operand, node.operator === "-" ? -1 : 1);
    }
    case "binary": {
      const left = evaluate(node.left, scope);
      if (node.operator === "&&") return isTruthy(left) && isTruthy(evaluate(node.right, scope));
      if (node.operator === "||") return isTruthy(left) || isTruthy(evaluate(node.right, scope));
      return bounded(operate(node.operator, left, evaluate(node.right, scope), context), context);
    }
    case "call":
      if (!node.fixed) return bounded(call(node, scope), context);
      if (!scope.fixed.has(node)) scope.fixed.set(node, bounded(call(node, scope), context));
      return scope.fixed.get(node)!;
  }
}

function valueNamed(name: string, scope: Scope): Value {
  const { context, locals } = scope;
  if (locals?.has(name)) return locals.get(name)!;
  return name === "this" ? fileValueOf(context.host, context.index) : ownValue(name, fileOf(scope));
}

function fileOf({ context, file }: Scope): FileValue {
  return file ?? fileValueOf(context.host, context.index);
}

function ownValue(name: string, file: FileValue): Value {
  return name === "file" ? file : name === "note" ? file.properties : (file.properties.get(name) ?? null);
}

function member(owner: Expression, key: Value, scope: Scope): Value {
  if (isName(owner, "formula")) return scope.formulaOf(toText(key), fileOf(scope));
  if (owner.kind === "member" && isName(owner.of, "this") && evaluate(owner.key, scope) === "formula")
    return scope.formulaOf(toText(key), valueNamed("this", scope) as FileValue);
  const value = evaluate(owner, scope);
  return isName(owner, "this") ? ownValue(toText(key), value as FileValue) : fieldOf(value, key, scope.context.index);
}

function call(node: Call, scope: Scope): Value {
  const { name, of, args } = node;
  const { context } = scope;
  if (of && LOOPS.has(name)) return loop(node, evaluate(of, scope), scope);
  if (name === "random") return scope.random();
  if (name === "if") {
    if (args.length < 2) throw new ExpressionError('if() needs a condition and a result, as in if(done, "Yes").');
    const branch = args[isTruthy(evaluate(args[0]!, scope)) ? 1 : 2];
    return branch ? evaluate(branch, scope) : null;
  }
  // A path that the base spells out means one file for all rows. One from a property belongs to its note.
  const from = !args[0] || isFixed(args[0]) ? context : fileOf(scope).path;
  const given = new Arguments(
    name,
    args.map((arg) => evaluate(arg, scope)),
    context,
    from,
  );
  return of ? callMethod(evaluate(of, scope), given) : GLOBAL_FUNCTIONS[name]!(given);
}

function loop({ name, args: [body, start] }: Call, self: Value, scope: Scope): Value {
  if (!body)
    throw new ExpressionError(`${name}() needs an expression between its brackets. Add one that uses "value".`);
  if (self === null) return null;
  const locals = new Map(scope.locals);
  const inner = { ...scope, locals };
  const each = (value: Value, index: number): Value => {
    locals.set("value", value).set("index", index);
    return evaluate(body, inner);
  };
  if (self instanceof ObjectValue && name !== "reduce") {
    const entries = entriesOf(self);
    const results = entries.map(([key, value], index) => {
      locals.set("key", key);
      return each(value, index);
    });
    return name === "map" ? results : new ObjectValue(entries.filter((_, index) => isTruthy(results[index]!)));
  }
  const items = toList(self);
  if (name === "map") return items.map(each);
  if (name === "filter") return items.filter((value, index) => isTruthy(each(value, index)));
  return items.reduce(
    (acc, value, index) => {
      locals.set("acc", acc);
      return each(value, index);
    },
    start ? evaluate(start, scope) : null,
  );
}

function bounded(value: Value, context: QueryContext): Value {
  context.allow(sizeOf(value));
  return value;
}
