import { isCommandWord, isSpace, type Token } from "./tokens.ts";

const TWO_ARGUMENTS = /^\\([cdt]?frac|[dt]?binom|(over|under)set|stackrel|textcolor|colorbox|href|raisebox)$/;
const ONE_ARGUMENT = new RegExp(
  String.raw`^\\(math(?!strut).+|text(bf|it|rm|sf|tt|up|normal|circled)?|(over|under|wide).+|x.+arrow|[bx]?cancel|[hv]?phantom|` +
    "sqrt|hat|bar|vec|d+ot|tilde|check|breve|acute|grave|boldsymbol|bm|pmb|Bbb|bold|frak|operatorname|boxed|[hf]box|" +
    "substack|ce|pu|smash|[lr]lap|[bB]igg?[lmr]?|[bB]ra(ket)?|[kK]et|[sS]et|p?mod|pod|ref|eqref|rm|bf|it|sf|tt|cal)$",
);
/** In a subscript or superscript, a font switch takes the next symbol as its argument. Elsewhere it has none. */
const FONT_SWITCH = /^\\(rm|bf|it|sf|tt|cal)$/;
/** How far back to search for the command that awaits a second argument. */
const MAX_TOKENS_BACK = 200;

/** How many arguments one of KaTeX's common commands takes when it is used as a subscript or superscript. */
export function countArguments(command: unknown): number {
  if (!isCommandWord(command)) return 0;
  return TWO_ARGUMENTS.test(command) ? 2 : Number(ONE_ARGUMENT.test(command));
}

export function takesOneArgument(command: unknown): boolean {
  return countArguments(command) === 1 && !FONT_SWITCH.test(command as Token);
}

/** Whether what follows these tokens is an argument of a command among them. */
export function awaitsArgument(tokens: readonly Token[]): boolean {
  const before = tokens.slice(-MAX_TOKENS_BACK).filter((token) => !isSpace(token));
  if (takesOneArgument(before.at(-1)) || countArguments(before.at(-1)) === 2) return true;
  let depth = 0;
  do {
    const token = before.pop();
    depth += Number(token === "}") - Number(token === "{");
  } while (depth > 0 && before.length > 0);
  return depth === 0 && countArguments(before.at(-1)) === 2;
}
