import type { Value } from "../../../query/values.ts";

export type Operator = "||" | "&&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "+" | "-" | "*" | "/" | "%";

export type Expression =
  | { kind: "literal"; value: Value }
  | { kind: "name"; name: string }
  | { kind: "list"; items: Expression[] }
  | { kind: "object"; keys: string[]; items: Expression[] }
  | { kind: "member"; of: Expression; key: Expression }
  | { kind: "unary"; operator: "!" | "-" | "+"; operand: Expression }
  | { kind: "binary"; operator: Operator; left: Expression; right: Expression }
  | Call;

export interface Call {
  kind: "call";
  /** Absent for a global function. */
  of?: Expression;
  name: string;
  args: Expression[];
  /** Whether it gives the same for every row. */
  fixed: boolean;
}

/** A fault that spoils one expression. Unlike a `QueryError`, it lets the rest of the base run. */
export class ExpressionError extends Error {}

export function literal(value: Value): Expression {
  return { kind: "literal", value };
}

export function isName(node: Expression | undefined, name: string): boolean {
  return node?.kind === "name" && node.name === name;
}

/** For `owner.key` and `owner["key"]`, the key. */
export function keyUnder(node: Expression | undefined, owner: string): string | undefined {
  if (node?.kind !== "member" || !isName(node.of, owner) || node.key.kind !== "literal") return undefined;
  return typeof node.key.value === "string" ? node.key.value : undefined;
}

export function isFixed(node: Expression): boolean {
  switch (node.kind) {
    case "literal":
      return true;
    case "name":
      return node.name === "this";
    case "list":
    case "object":
      return node.items.every(isFixed);
    case "member":
      return isFixed(node.of) && isFixed(node.key);
    case "unary":
      return isFixed(node.operand);
    case "binary":
      return isFixed(node.left) && isFixed(node.right);
    case "call":
      return node.fixed;
  }
}
