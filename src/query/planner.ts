// Finds the rows that are worth testing against a query. The language still tests each one, so an index may name too
// many rows, but never too few.
import { compareCodePoints } from "../common/text.ts";
import { fingerprint } from "../incremental/fingerprint.ts";
import { Column, splitKey, type Keys, type LookUp } from "./column.ts";
import type { CompareText } from "./compare.ts";
import { NO_TIMER, QueryContext, type Surroundings } from "./context.ts";
import type { IndexedFile } from "./query-index.ts";

/** So few rows are quicker to test than to index. */
export const FEW = 24;
/** A column is worked out and stored in parts, so that an edit examines few notes, and a column costs few cells. */
const PARTS = 32;
const KEPT = 64;
const KEPT_ROWS = 200_000;
/** For regular expressions. Beyond it there is no index, and each query has its own time limit. */
const TIME_FOR_PART_MS = 1000;

/** What is known of a row. 0 is that it does not pass. One that may warn must be tested, whether it passes or not. */
export const [MAY_PASS, MAY_WARN] = [1, 2] as const;
type Verdict = typeof MAY_PASS | typeof MAY_WARN;

/** `all` goes from the left, and stops as `and` does. `any` may ask for more than one. One of `lookUps` is enough. */
export type Condition =
  Verdict | { all: Condition[] } | { any: Condition[]; least?: number } | { column: string; lookUps: LookUp[] };

/** By a column that gives each row one key: by its kind, and then by its value. */
export type Ordering = [column: string, descending: boolean];

/**
 * How a language makes rows and columns. A set and a column are texts that say all there is to know about them, as the
 * next build has nothing else. The contexts have no host, and what needs one is left for the query to test.
 */
export interface RowLanguage<Row> {
  name: string;
  /** The verdict on a row whose keys are unknown. */
  unknown: Verdict;
  files(set: string, site: Surroundings): readonly IndexedFile[];
  rows(set: string, file: IndexedFile, context: QueryContext): readonly Row[];
  keys(column: string, row: Row, context: QueryContext): Keys;
  /** The order of the values of one kind of key. */
  orderOf(kind: string, site: Surroundings): CompareText;
}

export interface Selection<Row> {
  set: string;
  /** Without `isThorough` it should use no column that holds a value from the query, as each note may have its own. */
  where(isThorough: boolean): Condition;
  /** Only the first `limit` rows that pass are needed. Rows that tie keep the order of the set. */
  first?: { limit: number; order: Ordering[] };
  /** The real test. It may be run several times, on more rows each time. */
  filter(rows: Row[]): Row[];
}

/** Each note's is saved, so `where` names a column by its place in `columns`. */
type Request = [set: string, columns: string[], where: Condition, order: Ordering[], count: number | null];

interface Found {
  /** In the order of the set. */
  rows: [file: IndexedFile, row: number][];
  isAll: boolean;
  /** How many of the rows are there whatever their place in the order. */
  unplaced: number;
}

/** The rows that pass. Undefined where no index helps, and the caller must test them all. */
export function select<Row>(
  language: RowLanguage<Row>,
  { set, where, first, filter }: Selection<Row>,
  context: QueryContext,
): Row[] | undefined {
  const find = context.index.constant(language, () => definePlanner(language, context.site));
  const rowsOf = ({ rows }: Found): Row[] => {
    let ofFile: readonly Row[] = [];
    return rows.map(([file, row], at) => {
      if (file !== rows[at - 1]?.[0]) ofFile = language.rows(set, file, context);
      return ofFile[row]!;
    });
  };
  for (let attempt = 0; first || attempt < 2; attempt++) {
    const columns: string[] = [];
    const condition = numberColumns(where(attempt > 0), columns);
    if (!first && columns.length === 0) continue;
    const count = first ? (first.limit + 2) * 4 ** attempt : attempt === 0 ? FEW : null;
    const found = find(JSON.stringify([set, columns, condition, first?.order ?? [], count] satisfies Request));
    if (!found) break;
    if (attempt === 0 && found.unplaced > FEW) continue;
    if (found.isAll) return filter(rowsOf(found));
    const passed = first && filter(rowsOf(found));
    if (passed && passed.length >= first.limit + found.unplaced) return passed;
  }
  return undefined;
}

function definePlanner<Row>(language: RowLanguage<Row>, site: Surroundings): (request: string) => Found | undefined {
  const derive = <Args extends unknown[], Result>(
    name: string,
    compute: (...args: Args) => Result,
    options: { stored?: true; opaque?: true; keep?: number },
  ): ((...args: Args) => Result) => {
    const { values } = site.index;
    const read = values.derive(`${language.name} ${name}`, (key) => compute(...(JSON.parse(key) as Args)), options);
    return (...args) => read(JSON.stringify(args));
  };
  const partOf = (file: IndexedFile): number => fingerprint(file) % PARTS;

  const files = derive("files", (set: string) => orNull(() => language.files(set, site)) ?? [], { keep: KEPT });
  const filesOfPart = derive("part", (set: string, part: number) => files(set).filter((f) => partOf(f) === part), {
    keep: KEPT * PARTS,
  });
  const keysOfPart = derive(
    "keys",
    (set: string, column: string, part: number) => {
      const run = (mayRunPatterns: boolean): Keys[][] | null => {
        // Its own budget of steps, so that it makes no difference which query asks first.
        const context = QueryContext.shared(site, { budget: 1 / PARTS, mayRunPatterns });
        const keysOf = (row: Row): Keys => (column ? orNull(() => language.keys(column, row, context)) : []);
        return orNull(() => filesOfPart(set, part).map((file) => language.rows(set, file, context).map(keysOf)));
      };
      try {
        return run(false);
      } catch {
        return site.withinTime(TIME_FOR_PART_MS, () => run(true)) ?? null;
      }
    },
    { stored: true, keep: KEPT * PARTS },
  );
  const columnOf = derive(
    "column",
    (set: string, column: string) => {
      const parts: Iterator<Keys[], undefined>[] = [];
      while (parts.length < PARTS) {
        const keys = keysOfPart(set, column, parts.length);
        if (!keys) return undefined;
        parts.push(keys.values());
      }
      const keys = files(set).map((file) => [file, parts[partOf(file)]!.next().value!] as const);
      return new Column(keys, (kind) => language.orderOf(kind, site));
    },
    { opaque: true, keep: KEPT },
  );
  const orderOf = derive(
    "order",
    (set: string, order: Ordering[]) => {
      const columns = order.map(([column]) => columnOf(set, column));
      if (!columns.every((column) => column !== undefined)) return undefined;
      const [sorted, unplaced]: [{ row: number; keys: [string, string][] }[], number[]] = [[], []];
      columns[0]!.rows.forEach((_, row) => {
        const keys = columns.map(({ keys }) => keys[row]?.[0]);
        if (keys.every((key) => key !== undefined)) sorted.push({ row, keys: keys.map(splitKey) });
        else unplaced.push(row);
      });
      sorted.sort((a, b) => {
        for (let at = 0; at < order.length; at++) {
          const [[kind, value], [otherKind, other]] = [a.keys[at]!, b.keys[at]!];
          const sign = compareCodePoints(kind, otherKind) || language.orderOf(kind, site)(value, other);
          if (sign) return order[at]![1] ? -sign : sign;
        }
        return 0;
      });
      return { sorted: sorted.map(({ row }) => row), unplaced };
    },
    { opaque: true, keep: KEPT },
  );

  // The one value that a query reads. It is cheap to work out again, and an edit seldom changes it.
  const find = ([set, names, where, order, count]: Request): Found | undefined => {
    if (files(set).length <= FEW) return undefined;
    const all = [...names, ...order.map(([name]) => name)];
    const columns = (all.length > 0 ? all : [""]).map((name) => columnOf(set, name));
    if (!columns.every((column) => column !== undefined)) return undefined;
    const { rows } = columns[0]!;
    const verdicts = judge(where, columns, language.unknown, new Uint8Array(rows.length));

    const ranked = order.length > 0 ? orderOf(set, order)! : undefined;
    const picked = [
      ...rowsWith(verdicts, MAY_WARN),
      ...(ranked?.unplaced.filter((row) => verdicts[row] === MAY_PASS) ?? []),
    ];
    const unplaced = picked.length;
    let isAll = true;
    for (const row of ranked?.sorted ?? rowsWith(verdicts, MAY_PASS)) {
      if (verdicts[row] !== MAY_PASS) continue;
      if (!(isAll = picked.length - unplaced !== count)) break;
      picked.push(row);
    }
    return { rows: picked.sort((a, b) => a - b).map((row) => rows[row]!), isAll, unplaced };
  };
  return site.index.values.derive(`${language.name} rows`, (key) => find(JSON.parse(key) as Request), {
    keep: KEPT_ROWS,
    weigh: (found) => 1 + (found?.rows.length ?? 0),
    // So that making one page again needs no column.
    stored: (found) => (found?.rows.length ?? 0) <= FEW,
  });
}

function numberColumns(condition: Condition, columns: string[]): Condition {
  if (typeof condition === "number") return condition;
  const within = (parts: Condition[]): Condition[] => parts.map((part) => numberColumns(part, columns));
  if ("all" in condition) return { all: within(condition.all) };
  if ("any" in condition) return { ...condition, any: within(condition.any) };
  if (!columns.includes(condition.column)) columns.push(condition.column);
  return { ...condition, column: String(columns.indexOf(condition.column)) };
}

/** Raises the verdict on each row to that of the condition. */
function judge(condition: Condition, columns: Column[], unknown: Verdict, verdicts: Uint8Array): Uint8Array {
  const size = verdicts.length;
  const alone = (part: Condition): Uint8Array => judge(part, columns, unknown, new Uint8Array(size));
  if (typeof condition === "number") {
    for (let row = 0; row < size; row++) if (verdicts[row]! < condition) verdicts[row] = condition;
  } else if ("column" in condition) {
    const column = columns[Number(condition.column)]!;
    for (const lookUp of condition.lookUps) column.mark(lookUp, verdicts, MAY_PASS);
    for (const row of column.unknown) if (verdicts[row]! < unknown) verdicts[row] = unknown;
  } else if ("all" in condition) {
    const parts = condition.all.filter((part) => part !== MAY_PASS);
    if (parts.length <= 1) return judge(parts[0] ?? MAY_PASS, columns, unknown, verdicts);
    const each = parts.map(alone);
    for (let row = 0; row < size; row++) {
      let verdict: number = MAY_PASS;
      for (let at = 0; at < each.length && verdict === MAY_PASS; at++) verdict = each[at]![row]!;
      if (verdicts[row]! < verdict) verdicts[row] = verdict;
    }
  } else if ((condition.least ?? 1) === 1) {
    for (const part of condition.any) judge(part, columns, unknown, verdicts);
  } else {
    const counts = new Uint32Array(size);
    for (const part of condition.any.map(alone)) {
      for (const row of rowsWith(part, MAY_WARN)) verdicts[row] = MAY_WARN;
      for (const row of rowsWith(part, MAY_PASS)) if (++counts[row]! === condition.least) verdicts[row] ||= MAY_PASS;
    }
  }
  return verdicts;
}

function* rowsWith(verdicts: Uint8Array, verdict: Verdict): Generator<number> {
  for (let row = -1; (row = verdicts.indexOf(verdict, row + 1)) !== -1;) yield row;
}

/** A query that comes to the same row meets the fault itself, and reports it. */
function orNull<Result>(action: () => Result): Result | null {
  try {
    return action();
  } catch (error) {
    if (error === NO_TIMER) throw error;
    return null;
  }
}
