import type { Note } from "../../model/types.ts";
import { QueryError, type QueryContext } from "../../query/context.ts";
import { isTruthy } from "./values/convert.ts";
import { Evaluator } from "./expressions/evaluator.ts";
import { ExpressionError, type Expression } from "./expressions/expression.ts";
import { fileValueOf, type FileValue } from "./values/file-value.ts";
import { readFormula, type Formula } from "./expressions/formula.ts";
import { Setting } from "./setting.ts";

const MAX_DEPTH = 50;

export type Filter = (Formula & { expression: Expression }) | { join: "and" | "or" | "not"; parts: Filter[] };

/** For use outside a base. Throws a `QueryError` at once if the filters cannot be read. */
export function createFilter(filters: unknown): (document: Note, context: QueryContext) => boolean {
  const filter = readFilter(new Setting(filters));
  const evaluators = new WeakMap<QueryContext, Evaluator>();
  return (document, context) => {
    if (!evaluators.has(context)) evaluators.set(context, new Evaluator(context));
    return passes(filter, fileValueOf(document, context.index), evaluators.get(context)!);
  };
}

export function readFilter(setting: Setting, depth = 0): Filter {
  const { text, lineOffset } = setting;
  if (depth > MAX_DEPTH)
    throw new QueryError(`Its filters nest beyond the limit of ${MAX_DEPTH}. Flatten them.`, lineOffset);
  if (text?.trim()) {
    const { expression, ...place } = readFormula(text, `The filter "${text.trim().slice(0, 80)}"`, lineOffset);
    if (expression instanceof ExpressionError) throw new QueryError(expression.message, lineOffset);
    return { ...place, expression };
  }
  const partsOf = (list: Setting): Filter[] => list.items.map((item) => readFilter(item, depth + 1));
  if (Array.isArray(setting.value)) return { join: "and", parts: partsOf(setting) };
  const parts = setting.entries.map(([join, list]): Filter => {
    if (join === "and" || join === "or" || join === "not") return { join, parts: partsOf(list) };
    const message = `A group of filters starts with "${join}". Write "and", "or" or "not", or put the whole filter in quotes.`;
    throw new QueryError(message, list.lineOffset);
  });
  return { join: "and", parts };
}

export function passes(filter: Filter, file: FileValue, evaluator: Evaluator): boolean {
  if (!("join" in filter)) return isTruthy(evaluator.run(filter, file));
  const holds = (part: Filter): boolean => passes(part, file, evaluator);
  // Obsidian saves a group before it has a filter, and such a group hides nothing.
  if (filter.join === "and" || filter.parts.length === 0) return filter.parts.every(holds);
  return filter.parts.some(holds) === (filter.join === "or");
}
