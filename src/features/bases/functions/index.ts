import { DateTime } from "luxon";
import { nearestName } from "../../../common/nearest.ts";
import { LinkValue, ObjectValue, type Value } from "../../../query/values.ts";
import { isReference } from "../values/comparison.ts";
import { describe, linkTarget, toNumber, toText } from "../values/convert.ts";
import { ExpressionError } from "../expressions/expression.ts";
import { FileValue } from "../values/file-value.ts";
import { ExternalLink, PatternValue } from "../values/kinds.ts";
import type { Arguments, Methods } from "./arguments.ts";
import { FILE_METHODS, LINK_METHODS } from "./files.ts";
import { GLOBAL_FUNCTIONS } from "./global.ts";
import { LIST_METHODS, OBJECT_METHODS } from "./lists.ts";
import { ANY_METHODS, DATE_METHODS, NUMBER_METHODS } from "./scalars.ts";
import { PATTERN_METHODS, TEXT_METHODS } from "./text.ts";

/** Their first argument is worked out anew for each item. */
export const LOOPS = new Set(["filter", "map", "reduce"]);

const TABLES = [
  ANY_METHODS,
  TEXT_METHODS,
  LIST_METHODS,
  NUMBER_METHODS,
  DATE_METHODS,
  FILE_METHODS,
  LINK_METHODS,
  OBJECT_METHODS,
  PATTERN_METHODS,
];
const METHOD_NAMES = byLowerCase([...LOOPS, ...TABLES.flatMap((table) => Object.keys(table))]);
const GLOBAL_NAMES = byLowerCase(["if", "random", ...Object.keys(GLOBAL_FUNCTIONS)]);

function byLowerCase(names: string[]): Map<string, string> {
  return new Map(names.map((name) => [name.toLowerCase(), name]));
}

/** A function's name as the tables spell it. Letter case doesn't count. */
export function functionNamed(typed: string, isMethod: boolean): string {
  const names = isMethod ? METHOD_NAMES : GLOBAL_NAMES;
  const name = names.get(typed.toLowerCase());
  if (name) return name;
  if (METHOD_NAMES.has(typed.toLowerCase()))
    throw new ExpressionError(`Write ${typed}() after a value, as in value.${typed}().`);
  const nearest = nearestName(typed.slice(0, 40), names.values());
  const remedy = nearest
    ? `Did you mean ${nearest}()?`
    : "Use one of Obsidian's own: those of plugins cannot run here.";
  throw new ExpressionError(`There is no function ${typed}(). ${remedy}`);
}

/** On a missing value, only the functions for any type give more than null. */
export function callMethod(self: Value, args: Arguments): Value {
  if (Object.hasOwn(ANY_METHODS, args.name)) return ANY_METHODS[args.name]!(self, args);
  if (self === null) return null;
  const typedResult = callTypedMethod(self, args);
  const result = typedResult === undefined ? callConverted(self, args) : typedResult;
  if (result !== undefined || self === "") return result ?? null;
  return args.fail(`does not work on ${describe(self)}. Convert the value first, with list(), number() or date().`);
}

function callTypedMethod(self: Value, args: Arguments): Value | undefined {
  if (typeof self === "string") return callFrom(TEXT_METHODS, self, args);
  if (Array.isArray(self)) return callFrom(LIST_METHODS, self, args);
  if (self instanceof FileValue) return callFrom(FILE_METHODS, self, args);
  if (self instanceof LinkValue || self instanceof ExternalLink) return callFrom(LINK_METHODS, self, args);
  if (self instanceof DateTime) return callFrom(DATE_METHODS, self, args);
  if (self instanceof ObjectValue) return callFrom(OBJECT_METHODS, self, args);
  return self instanceof PatternValue ? callFrom(PATTERN_METHODS, self, args) : undefined;
}

/** A property is seldom of one type in every note, so a value stands in for what it plainly means. */
function callConverted(self: Value, args: Arguments): Value | undefined {
  if (Array.isArray(self) || self instanceof ObjectValue) return undefined;
  const number = toNumber(self);
  if (number !== undefined && args.name in NUMBER_METHODS) return callFrom(NUMBER_METHODS, number, args);
  const seeksLink = args.name.startsWith("contains") && args.spread.some(isReference);
  if (!seeksLink && args.name in TEXT_METHODS)
    return callFrom(TEXT_METHODS, self instanceof LinkValue ? linkTarget(self) : toText(self), args);
  return callFrom(LIST_METHODS, [self], args);
}

function callFrom<Self>(methods: Methods<Self>, self: Self, args: Arguments): Value | undefined {
  return methods[args.name]?.(self, args);
}
