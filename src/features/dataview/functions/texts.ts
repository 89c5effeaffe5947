import { QueryError, type QueryContext } from "../../../query/context.ts";
import { compilePattern, escapeRegExp } from "../../../query/patterns.ts";
import { form, overAll, overFirst, type Definition, type Library } from "./definition.ts";

/** Enough to overstep the limit on a list, and no more. */
const MAX_PARTS = 2 ** 20;

export const TEXT_FUNCTIONS: Library = {
  lower: overFirst(form(["string"], ([text]) => text.toLowerCase())),
  upper: overFirst(form(["string"], ([text]) => text.toUpperCase())),
  startswith: overAll(form(["string", "string"], ([text, start]) => text.startsWith(start))),
  endswith: overAll(form(["string", "string"], ([text, end]) => text.endsWith(end))),
  containsword: overAll(
    form(["string", "string"], ([text, word]) => new RegExp(`\\b${escapeRegExp(word)}\\b`, "i").test(text)),
  ),
  padleft: padding("padStart"),
  padright: padding("padEnd"),
  substring: overAll(
    form(["string", "number"], ([text, start]) => text.substring(start)),
    form(["string", "number", "number"], ([text, start, end]) => text.substring(start, end)),
  ),
  truncate: overAll(
    form(["string", "number"], ([text, length]) => truncate(text, length, "...")),
    form(["string", "number", "string"], (args) => truncate(...args)),
  ),
  replace: overAll(
    form(["string", "string", "string"], ([text, old, replacement], context) => {
      const parts = text.split(old);
      context.allow(text.length + Math.max(0, parts.length - 1) * (replacement.length - old.length));
      return parts.join(replacement);
    }),
  ),
  split: {
    nullable: [0, 1, 2],
    forms: [
      form(["string", "string"], ([text, pattern], context) => split(text, pattern, MAX_PARTS, context)),
      form(["string", "string", "number"], (args, context) => split(...args, context)),
    ],
  },
  regextest: patternTest((pattern) => pattern),
  // As in the plugin, the anchors are not put around a group: `yes|no` matches "yes please".
  regexmatch: patternTest((pattern) => (pattern.startsWith("^") || pattern.endsWith("$") ? pattern : `^${pattern}$`)),
  regexreplace: overAll(form(["string", "string", "string"], (args, context) => replacePattern(...args, context))),
};

function compile(source: string, context: QueryContext, flags = ""): RegExp {
  const pattern = compilePattern(source, flags, (message) => new QueryError(message));
  context.allowPattern(pattern);
  return pattern;
}

function patternTest(adapt: (pattern: string) => string): Definition {
  const test = form(["string", "string"], ([pattern, text], context) => compile(adapt(pattern), context).test(text));
  return { ...overAll(test), ifNull: false };
}

function padding(method: "padStart" | "padEnd"): Definition {
  const pad = (text: string, length: number, filler: string, context: QueryContext): string => {
    context.allow(Math.max(0, length));
    return text[method](length, filler);
  };
  return overAll(
    form(["string", "number"], (args, context) => pad(...args, " ", context)),
    form(["string", "number", "string"], (args, context) => pad(...args, context)),
  );
}

function truncate(text: string, length: number, suffix: string): string {
  const kept = length - suffix.length;
  return text.length > kept ? text.substring(0, kept) + suffix : text;
}

function split(text: string, pattern: string, limit: number, context: QueryContext): string[] {
  // A group that took no part in the match comes back undefined.
  const parts: (string | undefined)[] = text.split(compile(pattern, context), Math.min(limit >>> 0, MAX_PARTS));
  return parts.map((part) => part ?? "");
}

function replacePattern(text: string, source: string, replacement: string, context: QueryContext): string {
  const pattern = compile(source, context, "g");
  const references = replacement.split("$").length - 1;
  const copiesSurroundings = /\$[`']/.test(replacement);
  let mostLength = text.length;
  for (const match of text.matchAll(pattern)) {
    context.step(match.length);
    const longest = copiesSurroundings ? text.length : Math.max(...match.map((group) => group?.length ?? 0));
    mostLength += replacement.length + references * longest - match[0].length;
  }
  context.allow(mostLength);
  return text.replace(pattern, replacement);
}
