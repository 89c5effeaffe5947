import { QueryError } from "../../../query/context.ts";
import type { QueryIndex } from "../../../query/query-index.ts";
import { parseIsoDate } from "../../../query/values.ts";
import { parseDuration } from "../functions/index.ts";
import { keyword, LINK, NAME, Scanner, STRING, unquote } from "./scanner.ts";
import type { Expression, Operator } from "./syntax.ts";

export const RESERVED = keyword("from|where|limit|group|flatten");
const AND_OR = new RegExp(`&&?|\\|\\|?|${keyword("and|or").source}`, "iuy");
/** From the loosest. As in the plugin, `and` binds no tighter than `or`. */
const RANKS = [AND_OR, /[<>!]=|[<>=]/y, /[+-]/y, /[*/%]/y];
const CONSTANT = keyword("true|false|null");
const LAMBDA_HEAD = new RegExp(String.raw`\(\s*((?:${NAME.source}\s*(?:,\s*${NAME.source}\s*)*)?)\)\s*=>`, "uy");
const BARE_ARGUMENT = /(date|dur)\(\s*([^()"]{1,200})\)/y;
const DATE_WORD = /^(?:now|today|tomorrow|yesterday|[se]o[wmy]|(?:start|end)-of-(?:week|month|year))$/;

export function parseExpression(scanner: Scanner, rank = 0): Expression {
  const start = scanner.next;
  const node = parseRank(scanner, rank);
  node.text ??= scanner.source.slice(start, scanner.at);
  node.isFixed ??= isFixed(node, "this");
  node.usesHost ??= usesHost(node);
  return node;
}

/** From the `text` of one that was parsed before. */
export function expressionIn(text: string, index: QueryIndex): Expression {
  return index.constant(`dataview expression ${text}`, () => parseExpression(new Scanner(text)));
}

function isFixed(node: Expression, ...names: string[]): boolean {
  if (node.isFixed) return true;
  if (node.kind === "variable") return names.includes(node.name);
  // A function of the library gives each rule at least one argument.
  const isInLibrary = node.kind === "call" && node.callee.kind === "variable";
  return partsOf(node).every((part) =>
    isInLibrary && part.kind === "lambda"
      ? isFixed(part.body, ...names, ...part.parameters.slice(0, 1))
      : isFixed(part, ...names),
  );
}

function usesHost(node: Expression): boolean {
  if (node.kind === "variable") return node.name === "this";
  return node.usesHost ?? (node.kind === "link" || partsOf(node).some(usesHost));
}

function partsOf(node: Expression): Expression[] {
  switch (node.kind) {
    case "not":
      return [node.operand];
    case "chain":
      return [node.first, ...node.rest.map(([, operand]) => operand)];
    case "list":
      return node.items;
    case "object":
      return node.entries.map(([, value]) => value);
    case "lambda":
      return [node.body];
    case "index":
      return [node.object, node.key];
    case "call":
      return node.callee.kind === "variable" ? node.args : [node.callee, ...node.args];
    default:
      return [];
  }
}

function parseRank(scanner: Scanner, rank: number): Expression {
  if (rank === RANKS.length) return scanner.nested(() => parseOperand(scanner));
  const first = parseExpression(scanner, rank + 1);
  const rest: [Operator, Expression][] = [];
  for (;;) {
    const operator = rank === 0 ? takeAndOr(scanner) : (scanner.take(RANKS[rank]!)?.[0] as Operator | undefined);
    if (!operator) return rest.length > 0 ? { kind: "chain", first, rest } : first;
    rest.push([operator, parseExpression(scanner, rank + 1)]);
  }
}

export function takeAndOr(scanner: Scanner): "and" | "or" | undefined {
  const typed = scanner.take(AND_OR)?.[0];
  return typed === undefined ? undefined : /^[&a]/i.test(typed) ? "and" : "or";
}

/** A name, which needs quotes if it holds spaces. */
export function parseName(scanner: Scanner): string {
  const quoted = scanner.take(STRING);
  return quoted ? unquote(quoted[0]).normalize() : parseFieldName(scanner, "a name, in quotes if it has spaces");
}

/** In the Unicode form that the keys of fields have. */
function parseFieldName(scanner: Scanner, wanted: string): string {
  return scanner.expect(NAME, wanted)[0].normalize();
}

function parseOperand(scanner: Scanner): Expression {
  const sign = scanner.peek(LINK) ? undefined : scanner.take(/!|-(?!\d)/y)?.[0];
  if (!sign) return parsePostfixes(scanner, parseAtom(scanner));
  const operand = parseExpression(scanner, RANKS.length);
  if (sign === "!") return { kind: "not", operand };
  return { kind: "chain", first: operand, rest: [["*", { kind: "literal", value: -1 }]] };
}

function parsePostfixes(scanner: Scanner, object: Expression): Expression {
  const opener = scanner.takeAdjacent(/[.[(]/y)?.[0];
  if (!opener) return object;
  let result: Expression;
  if (opener === "(") {
    result = { kind: "call", callee: object, args: parseItems(scanner, /\)/y, ")", () => parseExpression(scanner)) };
  } else if (opener === "[") {
    result = { kind: "index", object, key: parseExpression(scanner) };
    scanner.expect(/\]/y, 'a closing "]"');
  } else {
    result = { kind: "index", object, key: { kind: "literal", value: parseFieldName(scanner, "a field's name") } };
  }
  return scanner.nested(() => parsePostfixes(scanner, result));
}

function parseAtom(scanner: Scanner): Expression {
  let match: RegExpExecArray | null;
  if ((match = scanner.take(LINK))) return { kind: "link", inside: match[2]!, embed: match[1] === "!" };
  if ((match = scanner.take(/-?\d+(?:\.\d+)?/y))) return { kind: "literal", value: Number(match[0]) };
  if ((match = scanner.take(STRING))) return { kind: "literal", value: unquote(match[0]) };
  if ((match = scanner.take(CONSTANT))) return { kind: "literal", value: JSON.parse(match[0].toLowerCase()) };
  if ((match = scanner.take(LAMBDA_HEAD)))
    return {
      kind: "lambda",
      parameters: match[1]!.normalize().match(/[^\s,]+/g) ?? [],
      body: parseExpression(scanner),
    };
  if (scanner.take(/\[/y))
    return { kind: "list", items: parseItems(scanner, /\]/y, "]", () => parseExpression(scanner)) };
  if (scanner.take(/\{/y))
    return { kind: "object", entries: parseItems(scanner, /\}/y, "}", () => parseEntry(scanner)) };
  if (scanner.take(/\(/y)) {
    const inner = parseExpression(scanner);
    scanner.expect(/\)/y, 'a closing ")"');
    return inner;
  }
  if (scanner.peek(/"/y)) throw new QueryError('A text in quotes never ends. Add the closing ".', scanner.line);
  if (scanner.peek(RESERVED)) scanner.fail('a value (for a field of this name, row["name"])');
  return parseDateOrDuration(scanner) ?? { kind: "variable", name: parseFieldName(scanner, "a field or a value") };
}

/** `date(today)`, `date(2025-03-01)` and `dur(1 day)` need no quotes. */
function parseDateOrDuration(scanner: Scanner): Expression | undefined {
  const [, name, typed] = scanner.peek(BARE_ARGUMENT) ?? [];
  if (!name || !typed) return undefined;
  const text = typed.trim();
  // The clock is read only if a row gets as far as this.
  const isWord = name === "date" && DATE_WORD.test(text);
  const value = isWord ? text : name === "date" ? parseIsoDate(text) : parseDuration(text);
  if (value === undefined) return undefined;
  scanner.take(BARE_ARGUMENT);
  const literal: Expression = { kind: "literal", value };
  return isWord ? { kind: "call", callee: { kind: "variable", name }, args: [literal] } : literal;
}

function parseEntry(scanner: Scanner): [string, Expression] {
  const name = parseName(scanner);
  scanner.expect(/:/y, 'a ":"');
  return [name, parseExpression(scanner)];
}

function parseItems<Item>(scanner: Scanner, closer: RegExp, shown: string, read: () => Item): Item[] {
  const items = scanner.peek(closer) ? [] : scanner.separated(read);
  scanner.expect(closer, `a comma or a closing "${shown}"`);
  return items;
}
