/** What JSON can hold. */
export type PlainValue = string | number | boolean | null | PlainValue[] | { [key: string]: PlainValue };

export interface YamlEntry {
  key: string;
  value: PlainValue;
  /** The lines of the source that come before the key. */
  linesBefore: number;
}

/** Tabs, control characters and other line breaks, which YAML has rules of its own for. */
const UNUSUAL = /[^\n -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/u;
const KEY = /^([a-z](?:[\w -]{0,100}\w)?):(?: +|$)/i;
const ITEM = /^( *)-(?: +|$)/;
const QUOTED = /^(?:"[^"\\]*"|'[^']*')$/;
/** A plain value starts with no sign, and holds no key and no comment. */
const NOT_PLAIN = /^[^\w\xa1-\uffff]|:(?: |$)| #/;
const SHORT_LIST = /^\[[^[\]{}"':#]*\]$/;

/**
 * Reads the YAML that most notes have, several times as fast as the full parser: a key on each line, with a one-line
 * value or a list of such values. Returns undefined for anything else. `resolve` gives the value of unquoted text.
 */
export function readSimpleYaml(
  source: string,
  resolve: (text: string, key: string) => PlainValue,
): YamlEntry[] | undefined {
  if (UNUSUAL.test(source)) return undefined;

  function readScalar(text: string, key: string): PlainValue | undefined {
    if (text === "") return null;
    if (QUOTED.test(text)) return text.slice(1, -1);
    return NOT_PLAIN.test(text) ? undefined : resolve(text, key);
  }

  function readValue(text: string, key: string): PlainValue | undefined {
    if (text === "[]") return [];
    if (!SHORT_LIST.test(text)) return readScalar(text, key);
    const items = text.slice(1, -1).split(",").map(trimSpaces);
    return items.some((item) => item === "" || NOT_PLAIN.test(item))
      ? undefined
      : items.map((item) => resolve(item, key));
  }

  const entries: YamlEntry[] = [];
  /** The last entry, if its line had no value, and the indent of its items. */
  let list: { entry: YamlEntry; items: PlainValue[]; indent?: string } | undefined;
  const lines = source.split("\n");
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]!;
    if (line === "") continue;
    const key = KEY.exec(line);
    const start = key ?? ITEM.exec(line);
    if (!start) return undefined;
    const text = trimSpaces(line.slice(start[0].length));
    if (key) {
      const value = readValue(text, key[1]!);
      if (value === undefined) return undefined;
      const entry = { key: key[1]!, value, linesBefore: at };
      entries.push(entry);
      list = text === "" ? { entry, items: [] } : undefined;
    } else {
      if (!list || (list.indent ??= start[1]) !== start[1]) return undefined;
      const item = readScalar(text, list.entry.key);
      if (item === undefined) return undefined;
      list.items.push(item);
      list.entry.value = list.items;
    }
  }
  return entries;
}

/** `trim` would take other white space too, which is text to YAML. */
function trimSpaces(text: string): string {
  let start = 0;
  let end = text.length;
  while (text[start] === " ") start++;
  while (end > start && text[end - 1] === " ") end--;
  return text.slice(start, end);
}
