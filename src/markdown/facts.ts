/** A key and its value, as typed. */
export type InlineField = [key: string, value: string];

/**
 * A tuple, to keep the cache small. `line` counts from the top of the body, without comments. `parent` is the parent
 * item's index. For a top-level item, it is -1 minus the line of its list.
 */
export type ListItemFact = [line: number, parent: number, symbol: string, text: string, status?: string, id?: string];

export interface ListFacts {
  items: ListItemFact[];
  /** The headings that have an item below them. */
  sections: [line: number, heading: string][];
}

/** Where `[key:: value]` or `(key:: value)` lies in a line. `end` is the place of its closing bracket. */
export interface FieldSpan {
  start: number;
  separator: number;
  end: number;
}

const MAX_LINE = 32_768;
const FIELD_OPENING = /[[(][^[\]()\n]*?::/g;
const LINE_KEY = /^[^\p{L}\p{Extended_Pictographic}\w]*([\p{L}\p{M}\p{Extended_Pictographic}\w\s/-]+)[*~`]*$/u;
const EMOJI_DATE = /(➕|🛫|⏳|⌛|📅|📆|🗓|✅)\ufe0f?\s*(\d{4}-\d\d-\d\d)/gu;
const EMOJI_KEYS: Record<string, string> = {
  "➕": "created",
  "🛫": "start",
  "⏳": "scheduled",
  "⌛": "scheduled",
  "✅": "completion",
};

export function findFieldSpans(text: string): FieldSpan[] {
  if (text.length > MAX_LINE || !text.includes("::")) return [];
  const closers = matchBrackets(text);
  const spans: FieldSpan[] = [];
  for (const { index: start, 0: opening } of text.matchAll(FIELD_OPENING)) {
    const end = closers.get(start);
    if (end !== undefined && start > (spans.at(-1)?.end ?? -1) && opening.slice(1, -2).trim() !== "")
      spans.push({ start, separator: start + opening.length - 2, end });
  }
  return spans;
}

/** The fields in brackets or, if there are none, the whole line as one field. */
export function fieldsOfLine(line: string): InlineField[] {
  const fields = bracketedFields(line);
  const separator = fields.length > 0 || line.length > MAX_LINE ? -1 : line.indexOf("::");
  const key = separator > 0 && separator < 200 && LINE_KEY.exec(line.slice(0, separator).trim())?.[1];
  return key ? [[key.replace(/^(_+)(.+?)\1$/, "$2").trim(), line.slice(separator + 2).trim()]] : fields;
}

/** In a task, only fields in brackets count. */
export function fieldsOfItem(text: string, isTask: boolean): InlineField[] {
  const line = text.replaceAll("\n", " ");
  const dates = [...line.matchAll(EMOJI_DATE)].map(([, emoji, date]): InlineField => [
    EMOJI_KEYS[emoji!] ?? "due",
    date!,
  ]);
  return isTask || dates.length > 0 ? [...bracketedFields(line), ...dates] : fieldsOfLine(line);
}

function bracketedFields(line: string): InlineField[] {
  return findFieldSpans(line).map(({ start, separator, end }) => [
    line.slice(start + 1, separator).trim(),
    line.slice(separator + 2, end).trim(),
  ]);
}

/** Maps each opening bracket to its closing bracket on the same line. */
function matchBrackets(text: string): Map<number, number> {
  const closers = new Map<number, number>();
  const [square, round]: [number[], number[]] = [[], []];
  for (const { index, 0: found } of text.matchAll(/\\.|[[\]()\n]/g)) {
    if (found === "\n") square.length = round.length = 0;
    else if (found === "[" || found === "(") (found === "[" ? square : round).push(index);
    else if (found.length === 1) closers.set((found === "]" ? square : round).pop() ?? -1, index);
  }
  return closers;
}
