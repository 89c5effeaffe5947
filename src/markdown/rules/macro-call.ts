export type Literal = string | number | boolean | null | Literal[] | { [key: string]: Literal };

export interface MacroCall {
  name: string;
  args: Literal[];
  named: [name: string, value: Literal][];
}

const TOKEN =
  /\s*(?:"((?:[^"\\\n]|\\.){0,5000})"|'((?:[^'\\\n]|\\.){0,5000})'|(-?\d{1,15}(?:\.\d{1,15})?)|([A-Za-z_]\w{0,99})|([()[\]{},=:]))/y;
const WORDS = new Map<string, Literal>([
  ["true", true],
  ["false", false],
  ["none", null],
  ["null", null],
]);
const ESCAPES: Record<string, string> = { n: "\n", t: "\t" };
const MAX_DEPTH = 8;

/** Reads `name(1, "two", key=[3])`. Only literal arguments are accepted, so that a note is never run as a template. */
export function readMacroCall(
  text: string,
  start: number,
  names: readonly string[],
): { call: MacroCall; end: number } | undefined {
  let at = start;
  const next = (): RegExpExecArray | null => {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text);
    if (token) at = TOKEN.lastIndex;
    return token;
  };
  const accept = (sign: string): boolean => {
    const before = at;
    if (next()?.[5] === sign) return true;
    at = before;
    return false;
  };
  const items = (closer: string, readItem: () => boolean): boolean => {
    while (!accept(closer)) {
      if (!readItem()) return false;
      if (!accept(",")) return accept(closer);
    }
    return true;
  };
  const keyBefore = (sign: string): string | undefined => {
    const before = at;
    const [, double, single, , word] = next() ?? [];
    const key = word ?? (sign === ":" ? (double ?? single) : undefined);
    if (key !== undefined && accept(sign)) return key;
    at = before;
    return undefined;
  };

  function readValue(depth: number): Literal | undefined {
    const [, double, single, number, word, sign] = (depth < MAX_DEPTH && next()) || [];
    if ((double ?? single) !== undefined)
      return (double ?? single)!.replace(/\\(.)/g, (_, character: string) => ESCAPES[character] ?? character);
    if (number !== undefined) return Number(number);
    if (word !== undefined) return WORDS.get(word);
    const entries: [string, Literal][] = [];
    const readEntry = (): boolean => {
      const key = sign === "{" ? keyBefore(":") : "";
      const value = key === undefined ? undefined : readValue(depth + 1);
      return value !== undefined && entries.push([key!, value]) > 0;
    };
    if (sign === "[" && items("]", readEntry)) return entries.map(([, value]) => value);
    return sign === "{" && items("}", readEntry) ? Object.fromEntries(entries) : undefined;
  }

  const name = next()?.[4];
  if (name === undefined || !names.includes(name) || !accept("(")) return undefined;
  const call: MacroCall = { name, args: [], named: [] };
  const whole = items(")", () => {
    const key = keyBefore("=");
    const value = readValue(0);
    return value !== undefined && (key === undefined ? call.args.push(value) : call.named.push([key, value])) > 0;
  });
  return whole ? { call, end: at } : undefined;
}
