import type { CompareText } from "./compare.ts";
import type { IndexedFile } from "./query-index.ts";

/** What a row is filed under, each as `kind:value`. Null if that cannot be told without running the query. */
export type Keys = string[] | null;

/** Finds keys of the same kind: equal ones, a range, those whose value `has` this one in it, or is `in` this one. */
export type LookUp = [test: "=" | "<=" | ">=" | "has" | "in", key: string];

export const compareNumerals: CompareText = (a, b) => Number(a) - Number(b) || 0;

export function splitKey(key: string): [kind: string, value: string] {
  const colon = key.indexOf(":");
  return [key.slice(0, colon), key.slice(colon + 1)];
}

export function anyOfKind(kind: string): LookUp {
  return ["has", `${kind}:`];
}

/** The keys of each row of a set, and the rows of each key. A row is its position in `rows`. */
export class Column {
  readonly rows: [file: IndexedFile, row: number][] = [];
  readonly keys: Keys[] = [];
  readonly unknown: number[] = [];
  private readonly kinds = new Map<string, Kind>();

  constructor(files: (readonly [IndexedFile, Keys[]])[], orderOf: (kind: string) => CompareText) {
    for (const [file, rows] of files) {
      rows.forEach((keys, at) => {
        const row = this.rows.push([file, at]) - 1;
        this.keys.push(keys);
        if (!keys) this.unknown.push(row);
        for (const key of keys ?? []) {
          const [name, value] = splitKey(key);
          let kind = this.kinds.get(name);
          if (!kind) this.kinds.set(name, (kind = new Kind(orderOf(name))));
          if (!kind.rows.get(value)?.push(row)) kind.rows.set(value, [row]);
        }
      });
    }
  }

  /** Marks the rows that the look-up finds, unless they have a mark. */
  mark([test, key]: LookUp, marks: Uint8Array, mark: number): void {
    const [kind, value] = splitKey(key);
    for (const rows of this.kinds.get(kind)?.find(test, value) ?? []) for (const row of rows) marks[row] ||= mark;
  }
}

/** The keys of one kind. It sorts or joins them when a look-up first needs that. */
class Kind {
  readonly rows = new Map<string, number[]>();
  private readonly compare: CompareText;
  private sorted: { values: string[]; rows: number[][] } | undefined;
  private joined: { text: string; ends: number[]; rows: number[][] } | undefined;

  constructor(compare: CompareText) {
    this.compare = compare;
  }

  find(test: LookUp[0], value: string): number[][] {
    if (test === "=") return [this.rows.get(value) ?? []];
    if (test === "has") return value === "" ? [...this.rows.values()] : this.holding(value);
    if (test === "in")
      return [...this.rows.keys()].filter((key) => value.includes(key)).map((key) => this.rows.get(key)!);
    if (!this.sorted) {
      const values = [...this.rows.keys()].sort(this.compare);
      this.sorted = { values, rows: values.map((key) => this.rows.get(key)!) };
    }
    const { values, rows } = this.sorted;
    return test === "<="
      ? rows.slice(
          0,
          firstWhere(values, (key) => this.compare(key, value) > 0),
        )
      : rows.slice(firstWhere(values, (key) => this.compare(key, value) >= 0));
  }

  /** One search through all the values. A match that runs over the end of one is merely a row too many. */
  private holding(part: string): number[][] {
    if (!this.joined) {
      const values = [...this.rows.keys()];
      let end = 0;
      const ends = values.map(({ length }) => (end += length + 1));
      this.joined = { text: values.join("\n"), ends, rows: [...this.rows.values()] };
    }
    const { text, ends, rows } = this.joined;
    const found: number[][] = [];
    for (let at = 0; (at = text.indexOf(part, at)) !== -1;) {
      const value = firstWhere(ends, (end) => end > at);
      found.push(rows[value]!);
      at = ends[value]!;
    }
    return found;
  }
}

/** For a test that fails up to some item, and holds from there on. */
function firstWhere<Item>(items: Item[], holds: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
