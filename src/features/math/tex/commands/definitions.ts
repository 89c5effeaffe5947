import { fill, macro, type Command, type Context } from "../command.ts";
import { defineColor } from "./colors.ts";
import { MATHJAX_COMMANDS } from "./mathjax.ts";
import { PHYSICS_OVERRIDES } from "./physics.ts";
import type { TokenReader } from "../reader.ts";
import { isSpace, substitute, TexError, textOf, type Token } from "../tokens.ts";

function readName(reader: TokenReader): Token {
  const [name, ...rest] = reader.argument().filter((token) => !isSpace(token));
  if (!name?.startsWith("\\") || rest.length > 0) {
    throw new TexError(`${reader.command} needs one name with a backslash, such as \\R. Use letters only.`);
  }
  return name;
}

/** Reads `[count][fallback]{body}`. */
function readMacro(reader: TokenReader): Command {
  const count = textOf(reader.optional() ?? ["0"]);
  if (!/^\d$/.test(count)) throw new TexError(`${reader.command} needs a number of arguments from 0 to 9 in [ ].`);
  const fallback = reader.optional();
  return macro(reader.argument(), Number(count), fallback);
}

/** As in MathJax, it doesn't matter whether the name is taken. */
const newCommand: Command = (reader, { commands }) => {
  reader.accept("*");
  commands.set(readName(reader), readMacro(reader));
  return [];
};

const provideCommand: Command = (reader, { commands }) => {
  reader.accept("*");
  const name = readName(reader);
  const command = readMacro(reader);
  if (!commands.has(name)) commands.set(name, command);
  return [];
};

const newEnvironment: Command = (reader, { commands }) => {
  reader.accept("*");
  const name = textOf(reader.argument());
  const begin = readMacro(reader);
  commands.set(`\\end{${name}}`, macro(reader.argument(), 0)).set(`\\begin{${name}}`, begin);
  return [];
};

/** `\def\pair(#1,#2){…}`: the tokens after a parameter end its argument. */
const def: Command = (reader, { commands }) => {
  const name = readName(reader);
  const prefix: Token[] = [];
  const delimiters: Token[][] = [];
  for (const token of reader.until(["{"])) {
    const current = delimiters.at(-1) ?? prefix;
    if (/^[1-9]$/.test(token) && current.at(-1) === "#") {
      current.pop();
      delimiters.push([]);
    } else if (!isSpace(token)) current.push(token);
  }
  const body = reader.until(["}"]);
  commands.set(name, (input) => {
    if (!prefix.every((token) => input.accept(token))) {
      throw new TexError(`${name} must be followed by ${prefix.join("")}, as in its definition.`);
    }
    const values = delimiters.map((end) => (end.length > 0 ? input.until(end) : input.argument()));
    return substitute(body, values);
  });
  return [];
};

const letCommand: Command = (reader, { commands }) => {
  const name = readName(reader);
  reader.accept("=");
  reader.skipSpaces();
  const target = reader.next();
  if (target === undefined) throw new TexError(`\\let${name} lacks the command to copy. Add it.`);
  commands.set(name, commands.get(target) ?? MATHJAX_COMMANDS.get(target) ?? target);
  return [];
};

const declareOperator: Command = (reader, { commands }) => {
  const star = reader.accept("*") ? "*" : "";
  commands.set(readName(reader), macro(fill(`\\operatorname${star}{#1}`, reader.argument()), 0));
  return [];
};

const declarePairedDelimiter: Command = (reader, { commands }) => {
  const [name, open, close] = [readName(reader), reader.argument(), reader.argument()];
  commands.set(name, (input) => {
    if (input.accept("*")) return fill("\\left#1#2\\right#3", open, input.argument(), close);
    const size = input.optional() ?? [];
    return fill("\\mathopen{#4#1}#2\\mathclose{#4#3}", open, input.argument(), close, size);
  });
  return [];
};

/** All packages are always loaded. Only `physics` has an effect here, since it redefines existing commands. */
function usePackage(reader: TokenReader, { commands }: Context): Token[] {
  reader.optional();
  if (
    textOf(reader.argument())
      .split(/\s*,\s*/)
      .includes("physics")
  ) {
    for (const [name, command] of Object.entries(PHYSICS_OVERRIDES))
      if (!commands.has(name)) commands.set(name, command);
  }
  return [];
}

/** The commands that define others. */
export const DEFINING_COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    "\\newcommand": newCommand,
    "\\renewcommand": newCommand,
    "\\DeclareRobustCommand": newCommand,
    "\\providecommand": provideCommand,
    "\\newenvironment": newEnvironment,
    "\\renewenvironment": newEnvironment,
    "\\def": def,
    "\\gdef": def,
    "\\edef": def,
    "\\xdef": def,
    "\\let": letCommand,
    "\\DeclareMathOperator": declareOperator,
    "\\DeclarePairedDelimiter": declarePairedDelimiter,
    "\\DeclarePairedDelimiters": declarePairedDelimiter,
    "\\definecolor": defineColor,
    "\\usepackage": usePackage,
    "\\RequirePackage": usePackage,
    "\\require": usePackage,
  }),
);
