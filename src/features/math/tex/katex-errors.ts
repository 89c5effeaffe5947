import katex from "katex";

/** KaTeX's messages, in a writer's words. `$1` is what the pattern found. */
const EXPLANATIONS: [RegExp, string][] = [
  [
    /^Undefined control sequence: (.+)/,
    "$1 is not a known command. Check its spelling, or define it with \\newcommand.",
  ],
  [/^No such environment: (.+)/, "\\begin{$1} is not a known environment. Check its spelling."],
  [/got '&'$/, "An & stands outside an environment. Write \\&, or use \\begin{aligned}."],
  [/^Double (\w+)/, "A symbol has two $1s. Add braces to show what belongs together, as in x^{a^b}."],
  [/^Expected group after '(.)'/, "A $1 has nothing after it. Add that in braces, or remove the $1."],
  [/^Expected '\\right'/, "A \\left has no \\right. Add one, or write \\right. to show no bracket."],
  [/got '\\right'$|^\\middle without/, "A \\right or \\middle has no \\left. Add one, or write \\left. to show none."],
  [
    /^Invalid delimiter/,
    "\\left, \\right or \\big stands before something that is no bracket. Add one, such as ( or \\{.",
  ],
  [/^Can't use function '(.+)' in text mode/, "$1 doesn't work inside text. Move it out of \\text{…}."],
  [/^Unexpected end of input in a macro|^Expected group as/, "A command lacks an argument. Add it in braces."],
  [/^Invalid (?:size|unit)/, "A length lacks its number or its unit. Write it like 2em or 5pt."],
  [/^only one infix operator/, "A group holds \\over or \\choose twice. Add braces, or use \\frac."],
  [/^Limit controls/, "\\limits stands after something that has none. Put it right after \\sum, \\int or the like."],
  [/^Too many expansions/, "The formula uses too many commands. Split it up."],
];

/** What is wrong with a formula that KaTeX refused, then what to do about it. */
export function explainKatexError(error: unknown): string {
  // mhchem throws an array, whose text mostly asks for a bug report.
  if (Array.isArray(error)) return "A chemical formula can't be read. Check the bonds, arrows and braces in \\ce{…}.";
  // Bad input also surfaces as a failed assertion.
  if (!(error instanceof katex.ParseError))
    return "The formula can't be typeset. Check its commands and their arguments.";
  for (const [pattern, explanation] of EXPLANATIONS) {
    const match = pattern.exec(error.rawMessage);
    if (match) return explanation.replace(/\$(\d)/g, (_, group: string) => match[Number(group)]!);
  }
  return `${error.rawMessage.replace("'EOF'", "the end of the formula").replace(/\.$/, "")}. Correct the formula.`;
}
