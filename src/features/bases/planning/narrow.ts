import { linkKey } from "../../../query/links.ts";
import { LinkValue, type Value } from "../../../query/values.ts";
import { isReference } from "../values/comparison.ts";
import { toText } from "../values/convert.ts";
import type { Evaluator } from "../expressions/evaluator.ts";
import { isFixed, isName, keyUnder, type Call, type Expression } from "../expressions/expression.ts";
import { FileValue } from "../values/file-value.ts";
import type { Filter } from "../filter.ts";
import { toLink } from "../functions/arguments.ts";
import { ALL_FILES, filesIn, NOT_A_LINK, type Source } from "./look-ups.ts";

/** At least the files that pass, some perhaps twice. Undefined where no index helps. */
type Candidates = Source[] | undefined;
type ValueOf = (expression: Expression) => Value;

/** The tags, folders and links that hold the files which are worth testing against a filter. */
export function sourcesFor(filter: Filter, evaluator: Evaluator): Source[] {
  return ofFilter(filter, evaluator) ?? [ALL_FILES];
}

export function countFiles(sources: Source[], { context }: Evaluator): number {
  return sources.reduce((count, source) => count + filesIn(source, context.index).length, 0);
}

function ofFilter(filter: Filter, evaluator: Evaluator): Candidates {
  if (!("join" in filter))
    return ofExpression(filter.expression, evaluator, (expression) => evaluator.run({ ...filter, expression }));
  if (filter.join === "not" || filter.parts.length === 0) return undefined;
  const parts = filter.parts.map((part) => ofFilter(part, evaluator));
  return filter.join === "and" ? smallest(parts, evaluator) : union(parts);
}

function ofExpression(node: Expression, evaluator: Evaluator, valueOf: ValueOf): Candidates {
  if (node.kind === "call") return ofCall(node, evaluator, valueOf);
  if (node.kind !== "binary") return undefined;
  if (node.operator === "==" && isFixed(node.right)) return holding(node.left, () => [valueOf(node.right)]);
  if (node.operator !== "&&" && node.operator !== "||") return undefined;
  const sides = [node.left, node.right].map((side) => ofExpression(side, evaluator, valueOf));
  return node.operator === "&&" ? smallest(sides, evaluator) : union(sides);
}

function ofCall({ of, name, args }: Call, evaluator: Evaluator, valueOf: ValueOf): Candidates {
  const { context } = evaluator;
  if (!of || !args[0]) return undefined;
  if (name === "hasLink" && isFixed(of) && isName(args[0], "file")) {
    const source = valueOf(of);
    if (!(source instanceof FileValue)) return undefined;
    return source.links.flatMap(({ to }): Source[] => (to ? [["file", to.path]] : []));
  }
  if (!args.every(isFixed)) return undefined;
  if (name === "contains" || name === "containsAny") return holding(of, () => args.map(valueOf));
  if (!isName(of, "file")) return undefined;
  if (name === "hasTag") return args.flatMap(valueOf).map((tag) => ["tag", toText(tag)]);
  if (name === "inFolder") return [["folder", toText(valueOf(args[0]))]];
  const link = name === "hasLink" && toLink(valueOf(args[0]), context, context);
  return link instanceof LinkValue ? [["links", linkKey(link)]] : undefined;
}

/** For a property or `file.links` that must hold one of these links. */
function holding(holder: Expression, wanted: () => Value[]): Candidates {
  const inner = (holder.kind === "call" && holder.name === "list" && holder.args[0]) || holder;
  const isProperty = inner.kind === "name" && !["file", "note", "this"].includes(inner.name);
  const property = isProperty ? inner.name : keyUnder(inner, "note");
  if (property === undefined && keyUnder(inner, "file") !== "links") return undefined;
  const values = wanted().flat();
  if (values.length === 0 || !values.every(isReference)) return undefined;
  return values.flatMap((value): Source[] => {
    const key = value instanceof FileValue ? value.path : linkKey(value);
    if (property === undefined) return [["links", key]];
    // Text could match too.
    return [key, NOT_A_LINK].map((held) => ["property", held, property]);
  });
}

function smallest(parts: Candidates[], evaluator: Evaluator): Candidates {
  return parts
    .filter((part) => part !== undefined)
    .sort((a, b) => countFiles(a, evaluator) - countFiles(b, evaluator))[0];
}

function union(parts: Candidates[]): Candidates {
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
