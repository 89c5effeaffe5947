/** The value of a cell that is known to be current, but was restored or dropped. */
export const ABSENT: unique symbol = Symbol("absent");
/** The `verifiedAt` of a cell that has to be computed. */
export const STALE = -1;
const NO_READS: readonly Cell[] = [];

export interface DeriveOptions<Value = never> {
  /** The value is not plain data, so it counts as changed whenever something that it read has changed. */
  opaque?: boolean;
  /** What to compare in place of the value. It must tell any two different values apart. */
  compareBy?(value: Value): unknown;
  /** The value is saved with the reads, so that the next process need not compute it in order to use it. */
  stored?: boolean | ((value: Value) => boolean);
  /** How many values stay in memory. The others are computed again when they are asked for. */
  keep?: number;
}

/** The cells of one function, by its argument. A restored table has no function until its module is loaded. */
export class Table {
  readonly name: string;
  readonly cells = new Map<string, Cell>();
  compute: ((key: string) => unknown) | undefined;
  options: DeriveOptions = {};
  /** For an input: its bit in `Cell.inputs`, and the last revision in which one of its cells changed. */
  bit = 0;
  changedAt = 0;
  /** With `keep`: the cells that hold a value, from the least recently used. */
  readonly held = new Set<Cell>();

  constructor(name: string) {
    this.name = name;
  }

  cell(key: string): Cell {
    let cell = this.cells.get(key);
    if (!cell) this.cells.set(key, (cell = new Cell(this, key)));
    return cell;
  }
}

/** One value, with what was read to compute it. */
export class Cell {
  readonly table: Table;
  readonly key: string;
  value: unknown = ABSENT;
  /** A restored value, which is decoded when it is first asked for. */
  encoded: string | undefined = undefined;
  fingerprint = NaN;
  /** In the order of reading, so that verifying never asks for a value that computing would not. */
  reads = NO_READS;
  /** A bit for each input that it depends on, however indirectly. An edit of other inputs needs no look at `reads`. */
  inputs = 0;
  changedAt = 0;
  verifiedAt = STALE;
  /** The computation that read it last, so that most repeated reads are recorded once. Saving uses it as an index. */
  mark = 0;

  constructor(table: Table, key: string) {
    this.table = table;
    this.key = key;
  }
}
