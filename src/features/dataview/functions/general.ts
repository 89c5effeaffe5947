import { visibleText } from "../../../model/properties.ts";
import { QueryError, type QueryContext } from "../../../query/context.ts";
import { LinkValue, ObjectValue, type Value } from "../../../query/values.ts";
import { pageOf } from "../values/page.ts";
import { form, type Library } from "./definition.ts";
import { joinTexts, linkLabel, valueToText } from "./to-text.ts";
import { ExternalLink, isTruthy, typeName } from "./types.ts";

const LIST = { forms: [{ run: (args: Value[]): Value => args }] };
const OR_ELSE = form(["any", "any"], ([value, standIn]) => value ?? standIn);

export const GENERAL_FUNCTIONS: Library = {
  list: LIST,
  array: LIST,
  object: { forms: [{ run: makeObject }] },
  extract: { each: [0], forms: [{ run: extract }] },
  typeof: { forms: [form(["any"], ([value]) => typeName(value))] },
  string: { forms: [form(["any"], ([value], context) => valueToText(value, context))] },
  display: { forms: [form(["any"], ([value], context) => display(value, context))] },
  default: { each: [0, 1], forms: [OR_ELSE] },
  ldefault: { forms: [OR_ELSE] },
  choice: { each: [0], forms: [form(["any", "any", "any"], ([test, yes, no]) => (isTruthy(test) ? yes : no))] },
};

function makeObject(args: Value[]): ObjectValue {
  const fields: [string, Value][] = [];
  for (let at = 0; at < args.length; at += 2) {
    const [key, value] = [args[at], args[at + 1]];
    if (typeof key !== "string" || value === undefined)
      throw new QueryError('object() takes names and values in turn. Write it like object("a", 1, "b", 2).');
    fields.push([key, value]);
  }
  return new ObjectValue(fields);
}

function extract([from, ...keys]: Value[], context: QueryContext): ObjectValue {
  if (from === undefined || !keys.every((key) => typeof key === "string"))
    throw new QueryError('extract() takes an object and names. Write it like extract(file, "name", "size").');
  const object = from instanceof LinkValue ? pageOf(from, context) : from instanceof ObjectValue ? from : undefined;
  return new ObjectValue(keys.map((key) => [key, object?.get(key) ?? null]));
}

function display(value: Value, context: QueryContext): string {
  if (value === null) return "";
  if (Array.isArray(value)) return joinTexts(value, (item) => display(item, context), ", ", context);
  if (value instanceof ExternalLink) return value.label ?? value.url;
  if (value instanceof LinkValue) return value.label ? display(value.label, context) : linkLabel(value);
  if (typeof value !== "string") return valueToText(value, context);
  context.step(value.length);
  return withoutMarkup(value);
}

const EMPHASIS = /(\*{1,3}|~~|==|`|(?<![\p{L}\p{N}])_{1,3})(?=\S)(.{1,500}?)(?<=\S)\1/gu;

function withoutMarkup(markdown: string): string {
  return visibleText(markdown)
    .replace(/<\/?[a-z][^<>]*>/gi, "")
    .replace(/^(?:#{1,6}|>|[-*+]|\d+\.) +/gm, "")
    .replace(EMPHASIS, (_, __, inside: string) => inside.replace(EMPHASIS, "$2"));
}
