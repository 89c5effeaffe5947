import { QueryError, type QueryContext } from "../../query/context.ts";
import { ObjectValue, type Value } from "../../query/values.ts";
import { linkInQuery } from "./values/field-values.ts";
import { binaryOperation, callFunction, isTruthy, Lambda } from "./functions/index.ts";
import { indexInto } from "./values/indexing.ts";
import { LayeredObject } from "./values/objects.ts";
import { pageFor } from "./values/page.ts";
import type { Expression } from "./parser/syntax.ts";

export const NO_FIELDS = new ObjectValue();

/** `row` holds the fields that a bare name can mean. */
export function evaluate(expression: Expression, row: ObjectValue, context: QueryContext): Value {
  context.step();
  // A field that is named `this` hides the query's own note.
  if (!expression.isFixed || expression.kind === "literal" || row.get("this") !== undefined)
    return compute(expression, row, context);
  let value = context.fixed.get(expression);
  if (value === undefined) context.fixed.set(expression, (value = compute(expression, row, context)));
  return value;
}

function compute(expression: Expression, row: ObjectValue, context: QueryContext): Value {
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "link":
      return linkInQuery(expression.inside, expression.embed, context);
    case "variable":
      return lookUp(expression.name, row, context);
    case "not":
      return !isTruthy(evaluate(expression.operand, row, context));
    case "chain":
      return evaluateChain(expression, row, context);
    case "list":
      return expression.items.map((item) => evaluate(item, row, context));
    case "object":
      return new ObjectValue(expression.entries.map(([key, value]) => [key, evaluate(value, row, context)]));
    case "lambda":
      return new Lambda((args) => {
        const named = expression.parameters.slice(0, args.length).map((name, at) => [name, args[at]!] as const);
        return evaluate(expression.body, new LayeredObject(new ObjectValue(named), row), context);
      });
    case "index": {
      const { object } = expression;
      const key = evaluate(expression.key, row, context);
      if (object.kind === "variable" && object.name === "row" && typeof key === "string")
        return lookUp(key, row, context);
      return indexInto(evaluate(object, row, context), key, context);
    }
    case "call": {
      const { callee } = expression;
      const target = callee.kind === "variable" ? callee.name : evaluate(callee, row, context);
      const args = expression.args.map((argument) => evaluate(argument, row, context));
      if (typeof target === "string") return callFunction(target, args, context);
      if (target instanceof Lambda) return target.call(args);
      throw new QueryError("It has brackets after something that is no function. Write lower(name), not name.lower().");
    }
  }
}

function lookUp(name: string, row: ObjectValue, context: QueryContext): Value {
  const value = row.get(name);
  if (value !== undefined) return value;
  return name === "this" ? pageFor(context.host, context.index) : name === "row" ? row : null;
}

function evaluateChain(
  { first, rest }: Expression & { kind: "chain" },
  row: ObjectValue,
  context: QueryContext,
): Value {
  let left = evaluate(first, row, context);
  for (const [operator, operand] of rest) {
    if (operator === "and") left = isTruthy(left) && isTruthy(evaluate(operand, row, context));
    else if (operator === "or") left = isTruthy(left) || isTruthy(evaluate(operand, row, context));
    else left = binaryOperation(operator, left, evaluate(operand, row, context), context);
  }
  return left;
}
