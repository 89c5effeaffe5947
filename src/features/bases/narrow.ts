import { LinkValue, type Value } from "../../query/values.ts";
import { isReference } from "./comparison.ts";
import { toText } from "./convert.ts";
import type { Evaluator } from "./evaluator.ts";
import { isFixed, isName, keyUnder, type Call, type Expression } from "./expression.ts";
import { FileValue, fileValueOf } from "./file-value.ts";
import type { Filter } from "./filter.ts";
import { toLink } from "./functions/arguments.ts";
import { allFiles, filesLinkingTo, filesThatMayHold } from "./look-ups.ts";

/** At least the files that pass, some perhaps twice. Undefined where no index helps. */
type Candidates = FileValue[] | undefined;
type ValueOf = (expression: Expression) => Value;

/** The files that are worth testing against a filter. */
export function candidatesFor(filter: Filter, evaluator: Evaluator): FileValue[] {
  const found = ofFilter(filter, evaluator);
  return found ? [...new Set(found)] : allFiles(evaluator.context.index);
}

function ofFilter(filter: Filter, evaluator: Evaluator): Candidates {
  if (!("join" in filter))
    return ofExpression(filter.expression, evaluator, (expression) =>
      evaluator.run({ ...filter, expression }, evaluator.host),
    );
  if (filter.join === "not" || filter.parts.length === 0) return undefined;
  const parts = filter.parts.map((part) => ofFilter(part, evaluator));
  return filter.join === "and" ? smallest(parts) : union(parts);
}

function ofExpression(node: Expression, evaluator: Evaluator, valueOf: ValueOf): Candidates {
  if (node.kind === "call") return ofCall(node, evaluator, valueOf);
  if (node.kind !== "binary") return undefined;
  if (node.operator === "==" && isFixed(node.right)) return holding(node.left, () => [valueOf(node.right)], evaluator);
  if (node.operator !== "&&" && node.operator !== "||") return undefined;
  const sides = [node.left, node.right].map((side) => ofExpression(side, evaluator, valueOf));
  return node.operator === "&&" ? smallest(sides) : union(sides);
}

function ofCall({ of, name, args }: Call, evaluator: Evaluator, valueOf: ValueOf): Candidates {
  const { context } = evaluator;
  const { index } = context;
  if (!of || !args[0]) return undefined;
  if (name === "hasLink" && isFixed(of) && isName(args[0], "file")) {
    const source = valueOf(of);
    if (!(source instanceof FileValue)) return undefined;
    return source.links.flatMap(({ to }) => (to ? fileValueOf(to, index) : []));
  }
  if (!args.every(isFixed)) return undefined;
  if (name === "contains" || name === "containsAny") return holding(of, () => args.map(valueOf), evaluator);
  if (!isName(of, "file")) return undefined;
  if (name === "hasTag") {
    const documents = args.flatMap(valueOf).flatMap((tag) => index.withTag(toText(tag)));
    return documents.map((document) => fileValueOf(document, index));
  }
  if (name === "inFolder") {
    const folder = toText(valueOf(args[0]));
    return index.share(`bases in ${folder}`, () => allFiles(index).filter((file) => file.isIn(folder)));
  }
  const link = name === "hasLink" && toLink(valueOf(args[0]), context.host.path, context);
  return link instanceof LinkValue ? filesLinkingTo(link, index) : undefined;
}

/** For a property or `file.links` that must hold one of these links. */
function holding(holder: Expression, wanted: () => Value[], { context: { index } }: Evaluator): Candidates {
  const inner = (holder.kind === "call" && holder.name === "list" && holder.args[0]) || holder;
  const isProperty = inner.kind === "name" && !["file", "note", "this"].includes(inner.name);
  const property = isProperty ? inner.name : keyUnder(inner, "note");
  if (property === undefined && keyUnder(inner, "file") !== "links") return undefined;
  const values = wanted().flat();
  if (values.length === 0 || !values.every(isReference)) return undefined;
  return values.flatMap((value) => {
    const link = value instanceof FileValue ? value.asLink() : value;
    return property === undefined ? filesLinkingTo(link, index) : filesThatMayHold(property, link, index);
  });
}

function smallest(parts: Candidates[]): Candidates {
  return parts.filter((part) => part !== undefined).sort((a, b) => a.length - b.length)[0];
}

function union(parts: Candidates[]): Candidates {
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
