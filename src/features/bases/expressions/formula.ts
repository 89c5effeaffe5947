import { ExpressionError, type Expression } from "./expression.ts";
import { parseExpression } from "./parse.ts";

/** An expression as it stands in a base: a filter, a formula or a summary. */
export interface Formula {
  /** How a message names it. */
  title: string;
  lineOffset: number;
  /** An error if it cannot be read. */
  expression: Expression | ExpressionError;
}

export function readFormula(source: string, title: string, lineOffset: number): Formula {
  try {
    return { title, lineOffset, expression: parseExpression(source.trim() || "null") };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return { title, lineOffset, expression: new ExpressionError(`${title} cannot be read. ${error.message}`) };
  }
}
