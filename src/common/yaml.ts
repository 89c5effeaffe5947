import { CORE_SCHEMA, EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from "js-yaml";
import type { Event, ScalarEvent } from "js-yaml";
import { readSimpleYaml, type PlainValue, type YamlEntry } from "./simple-yaml.ts";
import { countNewlines } from "./text.ts";

export type { PlainValue, YamlEntry };

export interface YamlOptions {
  /** Whether a number such as `007` or `1.10` under this top-level key must stay text, spelt as typed. */
  keepsSpelling(key: string): boolean;
  /** Called for every key and list item. */
  onPlace?(path: readonly (string | number)[], linesBefore: number): void;
}

/** Aliases may repeat this many characters and values in all. A few nested ones could otherwise make gigabytes. */
const MAX_ALIASED_SIZE = 100_000;
const UNQUOTED_WIKILINK = /\[\[(?!["'])[^[\]\n]+\]\]/y;

/**
 * The top-level entries of a YAML mapping, in order and with repeated keys kept, which `load` cannot give.
 * Dates stay text, and so does an unquoted `[[link]]`. Throws a `YAMLException` for anything but one mapping or nothing.
 */
export function readYamlEntries(typed: string, options: YamlOptions): YamlEntry[] {
  const simple = options.onPlace ? undefined : readSimpleYaml(typed, (text, key) => resolvePlain(text, key, options));
  return simple ?? readAnyYaml(typed, options);
}

/** The value of unquoted text under a top-level key. */
function resolvePlain(text: string, key: string, options: YamlOptions): PlainValue {
  const { value } = CORE_SCHEMA.resolveImplicitScalarTag(text);
  if (typeof value !== "number") return typeof value === "boolean" || value === null ? value : text;
  if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return text;
  // `|| 0` drops the sign of -0, as JSON would.
  return String(value) !== text && options.keepsSpelling(key) ? text : value || 0;
}

function readAnyYaml(typed: string, options: YamlOptions): YamlEntry[] {
  const { source, events } = parseLeniently(typed);
  const linesBefore = lineCounter(source);
  const anchors = new Map<string, { value: PlainValue; size: number }>();
  const path: (string | number)[] = [];
  let next = 1;
  let size = 0;
  let aliasedSize = 0;

  function readValue(): PlainValue {
    const event = events[next++]!;
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) return null;
    const anchor = event.anchorStart < 0 ? undefined : source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return readAlias(anchor ?? "", event.anchorStart);
    const tag = event.tagStart < 0 ? "" : source.slice(event.tagStart, event.tagEnd);
    if (tag && !tag.startsWith("!!")) YAMLException.throwAt(source, event.tagStart, 'a value starts with "!"');

    const sizeBefore = size++;
    let value: PlainValue;
    if (event.type === EVENT_ID.SCALAR) value = readScalar(event, tag);
    else if (event.type === EVENT_ID.SEQUENCE) value = readList(event.start);
    // Unlike assignment, `fromEntries` makes `__proto__` an ordinary key.
    else value = Object.fromEntries(readEntries().map((entry) => [entry.key, entry.value]));
    if (anchor !== undefined) anchors.set(anchor, { value, size: size - sizeBefore });
    return value;
  }

  function readAlias(name: string, offset: number): PlainValue {
    const anchored = anchors.get(name);
    if (!anchored) YAMLException.throwAt(source, offset, 'a value starts with "*"');
    size += anchored.size;
    aliasedSize += anchored.size;
    if (aliasedSize > MAX_ALIASED_SIZE) YAMLException.throwAt(source, offset, "aliases repeat too much");
    return anchored.value;
  }

  function readScalar(event: ScalarEvent, tag: string): PlainValue {
    const text = getScalarValue(source, event);
    size += text.length;
    if (event.style !== SCALAR_STYLE.PLAIN || tag === "!!str") return text;
    return resolvePlain(text, String(path[0]), options);
  }

  function readList(start: number): PlainValue {
    const items: PlainValue[] = [];
    while (events[next]!.type !== EVENT_ID.POP) {
      path.push(items.length);
      options.onPlace?.(path, linesBefore(offsetOf(events[next]!)));
      items.push(readValue());
      path.pop();
    }
    next++;
    UNQUOTED_WIKILINK.lastIndex = start;
    return UNQUOTED_WIKILINK.exec(source)?.[0] ?? items;
  }

  function readEntries(): YamlEntry[] {
    const entries: YamlEntry[] = [];
    while (events[next]!.type !== EVENT_ID.POP) {
      const event = events[next]!;
      const line = linesBefore(offsetOf(event));
      const read = readValue();
      const name = event.type === EVENT_ID.SCALAR && typeof read !== "string" ? getScalarValue(source, event) : read;
      const key = typeof name === "string" ? name : "?";
      path.push(key);
      options.onPlace?.(path, line);
      entries.push({ key, value: readValue(), linesBefore: line });
      path.pop();
    }
    next++;
    return entries;
  }

  const root = events[next++];
  if (!root) return [];
  const isEmpty = root.type === EVENT_ID.SCALAR && getScalarValue(source, root) === "";
  if (root.type !== EVENT_ID.MAPPING && !isEmpty) {
    YAMLException.throwAt(source, Math.max(0, offsetOf(root)), 'each line must read "name: value"');
  }
  const entries = isEmpty ? [] : readEntries();
  const more = events.slice(next).find((event) => offsetOf(event) >= 0);
  if (more) YAMLException.throwAt(source, offsetOf(more), 'more follows after a line of "---" or "..."');
  return entries;
}

/** People put the bracket that closes a long list at the start of its line. YAML forbids that, and Obsidian allows it. */
function parseLeniently(typed: string): { source: string; events: Event[] } {
  try {
    return { source: typed, events: parseEvents(typed, {}) };
  } catch (error) {
    const source = typed.replace(/^ *[\]}]/gm, " $&");
    if (source === typed) throw error;
    return { source, events: parseEvents(source, {}) };
  }
}

/** Maps increasing offsets to lines. An empty value has no offset, and gets the line of the previous one. */
function lineCounter(source: string): (offset: number) => number {
  let counted = 0;
  let lines = 0;
  return (offset) => {
    lines += countNewlines(source, counted, offset);
    counted = Math.max(counted, offset);
    return lines;
  };
}

function offsetOf(event: Event): number {
  if (event.type === EVENT_ID.SCALAR) return event.valueStart;
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart;
  return "start" in event ? event.start : -1;
}
