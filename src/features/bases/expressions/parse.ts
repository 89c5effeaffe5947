import { SLASHED_PATTERN } from "../../../query/patterns.ts";
import { ExpressionError, isFixed, literal, type Expression, type Operator } from "./expression.ts";
import { functionNamed } from "../functions/index.ts";
import { PatternValue } from "../values/kinds.ts";

/** Of the tree, so a chain of operators or calls counts too. */
const MAX_DEPTH = 300;
const PRECEDENCE = [["||"], ["&&"], ["==", "!="], ["<", ">", "<=", ">="], ["+", "-"], ["*", "/", "%"]];
const OPERATOR = /\|\||&&|[=!]==?|[<>]=?|[-+*/%]/y;
const SIGN = /[-+!]/y;
const SPACE = /\s*/y;
const NUMBER = /(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?/iy;
const NAME = /(?:[\w$]|[^\p{ASCII}\s“”‘’])+/uy;
const TEXT = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y;
const PATTERN = new RegExp(`${SLASHED_PATTERN.source}[a-z]*`, "y");
const WORDS: Record<string, boolean | null> = { true: true, false: false, null: null };
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** Throws an `ExpressionError` for bad syntax, and for a function that does not exist. */
export function parseExpression(source: string): Expression {
  return new Parser(source).whole();
}

class Parser {
  private readonly source: string;
  private at = 0;
  private depth = 0;

  constructor(source: string) {
    this.source = source.trim();
  }

  whole(): Expression {
    const node = this.binary();
    if (this.at < this.source.length) this.fail(this.source[this.at] === "=" ? '"=="' : "an operator, such as &&,");
    return node;
  }

  private binary(weakest = 0): Expression {
    const { depth } = this;
    let left = this.unary();
    for (;;) {
      const start = this.at;
      const operator = (this.take(OPERATOR)?.slice(0, 2) ?? "") as Operator;
      const level = PRECEDENCE.findIndex((operators) => operators.includes(operator));
      if (level < weakest) {
        [this.at, this.depth] = [start, depth];
        return left;
      }
      this.descend();
      left = { kind: "binary", operator, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Expression {
    const { depth } = this;
    this.descend();
    const operator = this.take(SIGN) as "!" | "-" | "+" | undefined;
    const node: Expression = operator ? { kind: "unary", operator, operand: this.unary() } : this.chain();
    this.depth = depth;
    return node;
  }

  private chain(): Expression {
    for (let node = this.primary(); ; this.descend()) {
      if (this.skip(".")) {
        const name = this.take(NAME) ?? this.fail("a name");
        node = this.skip("(") ? this.call(name, node) : { kind: "member", of: node, key: literal(name) };
      } else if (this.skip("[")) node = { kind: "member", of: node, key: this.closedBy("]") };
      else return node;
    }
  }

  private primary(): Expression {
    if (this.skip("(")) return this.closedBy(")");
    if (this.skip("[")) return { kind: "list", items: this.items("]") };
    if (this.skip("{")) {
      const keys: string[] = [];
      const items = this.items("}", () => {
        keys.push(this.text() ?? this.take(NAME) ?? this.fail("a name"));
        this.expect(":");
      });
      return { kind: "object", keys, items };
    }
    const text = this.text();
    if (text !== undefined) return literal(text);
    const number = this.take(NUMBER);
    if (number) return literal(Number(number));
    const pattern = this.take(PATTERN);
    if (pattern) {
      const end = pattern.lastIndexOf("/");
      return literal(new PatternValue(pattern.slice(1, end), pattern.slice(end + 1)));
    }
    const name = this.take(NAME) ?? this.fail("a value, a name or text between straight quotes");
    if (this.skip("(")) return this.call(name);
    return Object.hasOwn(WORDS, name) ? literal(WORDS[name]!) : { kind: "name", name };
  }

  private call(typed: string, of?: Expression): Expression {
    const name = functionNamed(typed, of !== undefined);
    const args = this.items(")");
    return { kind: "call", of, name, args, fixed: name !== "random" && (!of || isFixed(of)) && args.every(isFixed) };
  }

  private items(close: string, beforeEach?: () => void): Expression[] {
    const items: Expression[] = [];
    while (!this.skip(close)) {
      beforeEach?.();
      items.push(this.binary());
      if (!this.skip(",") && this.source[this.at] !== close) this.fail(`"," or "${close}"`);
    }
    return items;
  }

  private closedBy(close: string): Expression {
    const node = this.binary();
    this.expect(close);
    return node;
  }

  private text(): string | undefined {
    const unescape = (_: string, escaped: string): string =>
      escaped.length > 1 ? String.fromCharCode(parseInt(escaped.slice(1), 16)) : (ESCAPES[escaped] ?? escaped);
    return this.take(TEXT)
      ?.slice(1, -1)
      .replace(/\\(u[\da-fA-F]{4}|[^])/g, unescape);
  }

  private take(token: RegExp): string | undefined {
    token.lastIndex = this.at;
    const found = token.exec(this.source)?.[0];
    if (found) this.advance(found.length);
    return found;
  }

  private skip(sign: string): boolean {
    if (this.source[this.at] !== sign) return false;
    this.advance(1);
    return true;
  }

  private expect(sign: string): void {
    if (!this.skip(sign)) this.fail(`"${sign}"`);
  }

  private advance(length: number): void {
    SPACE.lastIndex = this.at + length;
    SPACE.test(this.source);
    this.at = SPACE.lastIndex;
  }

  private descend(): void {
    if (++this.depth > MAX_DEPTH)
      throw new ExpressionError(`It nests deeper than the limit of ${MAX_DEPTH}. Split it into several formulas.`);
  }

  private fail(wanted: string): never {
    const rest = this.source.slice(this.at, this.at + 20).split("\n")[0];
    throw new ExpressionError(`Write ${wanted} ${rest ? `in place of: ${rest}` : "at its end."}`);
  }
}
