import type { Value } from "../../../query/values.ts";
import { toText } from "../values/convert.ts";
import { PatternValue } from "../values/kinds.ts";
import type { Arguments, Methods } from "./arguments.ts";

export const TEXT_METHODS: Methods<string> = {
  contains: (text, args) => args.value() !== null && holds(text, args.value()),
  containsAll: (text, args) => args.spread.every((part) => holds(text, part)),
  containsAny: (text, args) => args.spread.some((part) => holds(text, part)),
  startsWith: (text, args) => args.value() !== null && text.startsWith(args.text()),
  endsWith: (text, args) => args.value() !== null && text.endsWith(args.text()),
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  title: (text) => text.replace(/(?<!\S)\p{Ll}/gu, (letter) => letter.toUpperCase()),
  trim: (text) => text.trim(),
  reverse: (text) => [...text].reverse().join(""),
  slice: (text, args) => text.slice(args.number(), args.optionalNumber(1)),
  split: (text, args) => text.split(patternOf(args), args.optionalNumber(1)).map((part) => part ?? null),
  repeat(text, args) {
    const count = Math.max(0, args.number());
    args.context.allow(text.length * count);
    return text.repeat(count);
  },
  replace(text, args) {
    const [pattern, replacement] = [patternOf(args), args.text(1)];
    const matches = typeof pattern === "string" ? text.split(pattern) : text.match(pattern);
    args.context.allow((matches?.length ?? 0) * replacement.length);
    return typeof pattern === "string"
      ? text.replaceAll(pattern, () => replacement)
      : text.replace(pattern, replacement);
  },
};

export const PATTERN_METHODS: Methods<PatternValue> = {
  matches: (self, args) => args.value() !== null && self.patternFor(args.context).test(args.text()),
};

/** Obsidian ignores letter case here, and nowhere else in text. */
function holds(text: string, part: Value): boolean {
  return text.toLowerCase().includes(toText(part).toLowerCase());
}

function patternOf(args: Arguments): RegExp | string {
  const value = args.value();
  return value instanceof PatternValue ? value.patternFor(args.context) : toText(value);
}
