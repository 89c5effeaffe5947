import type { Problem } from "../../../common/diagnostic.ts";
import { countNewlines } from "../../../common/text.ts";
import type { Context, Definitions } from "./command.ts";
import { stripTexComments } from "../../../markdown/comments/tex.ts";
import { DEFINING_COMMANDS } from "./commands/definitions.ts";
import { expandNext } from "./expand.ts";
import { TokenReader } from "./reader.ts";
import { TexError, tokenize, type Token } from "./tokens.ts";

/** Runs the statement at `start`, and returns where it ends. */
function runStatement(tokens: readonly Token[], start: number, context: Context): number {
  const reader = new TokenReader(tokens, start);
  do expandNext(reader, context, []);
  while (reader.inExpansion);
  return reader.position;
}

/** Collects the definitions of a preamble. The rest is meant for LaTeX's page layout, and is passed over. */
export function readPreamble(preamble: string): { definitions: Definitions; problems: Problem[] } {
  const context: Context = { commands: new Map(), colors: new Map(), display: false };
  const problems: Problem[] = [];
  const tokens = tokenize(stripTexComments(preamble));
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index]!;
    const defines = DEFINING_COMMANDS.has(token);
    try {
      // The author's macros run too, as they may define others.
      index = defines || context.commands.has(token) ? runStatement(tokens, index, context) : index + 1;
    } catch (error) {
      if (!(error instanceof TexError)) throw error;
      const line = countNewlines(tokens.slice(0, index).join("")) + 1;
      if (defines) problems.push({ severity: "warning", code: "math-preamble", line, message: error.message });
      index++;
    }
  }
  return { definitions: context, problems };
}
