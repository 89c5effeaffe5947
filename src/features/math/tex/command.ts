import type { TokenReader } from "./reader.ts";
import { substitute, tokenize, type Token } from "./tokens.ts";

/** Reads its arguments and returns the tokens that take its place. */
export type Command = (reader: TokenReader, context: Context) => readonly Token[];

/** What a name means: a command, or a token of KaTeX's that `\let` saved from being redefined. */
type Meaning = Command | Token;

/** What the preamble and a note's formulas have defined so far. */
export interface Definitions {
  /** An environment is here as `\begin{name}` and `\end{name}`. */
  commands: Map<string, Meaning>;
  colors: Map<string, string>;
}

export interface Context extends Definitions {
  display: boolean;
}

export function copyDefinitions({ commands, colors }: Definitions): Definitions {
  return { commands: new Map(commands), colors: new Map(colors) };
}

/** Fills `#1` to `#9` in a piece of TeX. A string is TeX too. */
export function fill(template: string, ...values: (readonly Token[] | string)[]): Token[] {
  return substitute(
    tokenize(template),
    values.map((value) => (typeof value === "string" ? tokenize(value) : value)),
  );
}

/** A command as `\newcommand` makes it. With `fallback`, the first argument is optional. */
export function macro(body: readonly Token[], count: number, fallback?: readonly Token[]): Command {
  return (reader) => {
    const values = Array.from({ length: count }, (_, index) =>
      index === 0 && fallback ? (reader.optional() ?? fallback) : reader.argument(),
    );
    return substitute(body, values);
  };
}

/** Commands from templates. Each takes as many arguments as its highest `#n`. */
export function templates(table: Record<string, string>): Record<string, Command> {
  const entries = Object.entries(table).map(([name, template]): [string, Command] => {
    const count = Math.max(0, ...Array.from(template.matchAll(/#(\d)/g), (match) => Number(match[1])));
    return [name, macro(tokenize(template), count)];
  });
  return Object.fromEntries(entries);
}

/** A command that reads a star, an option and `count` arguments, and shows nothing. */
export function ignore(count: number): Command {
  return (reader) => {
    if (count > 0) {
      reader.accept("*");
      reader.optional();
    }
    for (let index = 0; index < count; index++) reader.argument();
    return [];
  };
}
