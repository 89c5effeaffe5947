import { TokenReader } from "./reader.ts";
import { isSpace, TexError, textOf, type Token } from "./tokens.ts";

/** A group in braces, or an environment. */
export interface Group {
  environment?: string;
  children: TexNode[];
}

export type TexNode = Token | Group;

export function checkDepth(depth: number): void {
  if (depth > 100) throw new TexError("The formula is nested too deeply. Split it up.");
}

/** Nests expanded tokens by their braces and environments. */
export function parseTree(tokens: readonly Token[]): TexNode[] {
  const reader = new TokenReader(tokens);
  const open: Group[] = [{ children: [] }];
  for (let token = reader.next(); token !== undefined; token = reader.next()) {
    const current = open.at(-1)!;
    reader.command = token;
    const environment = token === "\\begin" || token === "\\end" ? textOf(reader.argument()) : undefined;
    if (token === "{" || token === "\\begin") {
      const group: Group = { environment, children: [] };
      current.children.push(group);
      checkDepth(open.push(group));
    } else if (token === "}" || token === "\\end") {
      if (open.length === 1)
        throw new TexError(`${closer(environment)} closes nothing. Remove it, or add its opening.`);
      if (current.environment !== environment) throw unclosed(current);
      open.pop();
    } else current.children.push(token);
  }
  if (open.length > 1) throw unclosed(open.at(-1)!);
  return open[0]!.children;
}

function closer(environment: string | undefined): string {
  return environment === undefined ? "}" : `\\end{${environment}}`;
}

function unclosed({ environment }: Group): TexError {
  const opener = environment === undefined ? "A {" : `\\begin{${environment}}`;
  return new TexError(`${opener} is never closed. Add the missing ${closer(environment)}.`);
}

/** The index of the first node from `index` on that is not white space. */
export function skipSpaces(nodes: readonly TexNode[], index: number): number {
  while (isSpace(nodes[index])) index++;
  return index;
}

/** What an argument holds, whether it has braces or not. */
export function contentOf(node: TexNode | undefined): TexNode[] {
  if (node === undefined) return [];
  return typeof node === "string" || node.environment !== undefined ? [node] : node.children;
}

/** The nodes as they were typed. */
export function literalOf(nodes: readonly TexNode[]): string {
  return nodes.map((node) => (typeof node === "string" ? node : `{${literalOf(node.children)}}`)).join("");
}

export function splitAt(nodes: readonly TexNode[], separator: Token): TexNode[][] {
  const parts: TexNode[][] = [[]];
  for (const node of nodes) {
    if (node === separator) parts.push([]);
    else parts.at(-1)!.push(node);
  }
  return parts;
}

/** Takes a length in brackets, as `\\[2pt]` has, off the front. Other brackets are mathematics. */
export function readRowGap(nodes: readonly TexNode[], index: number): { gap: string; end: number } {
  const ahead =
    nodes[index] === "[" ? literalOf(nodes.slice(index, index + 16).filter((node) => typeof node === "string")) : "";
  const gap = /^\[ *[-+]?[\d.]+ *[a-z]{2} *\]/.exec(ahead)?.[0] ?? "";
  return { gap, end: index + gap.length };
}
