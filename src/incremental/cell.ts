/** The value of a cell that is known to be current, but was restored or dropped. */
export const ABSENT: unique symbol = Symbol("absent");
/** The `verifiedAt` of a cell that has to be computed. */
export const STALE = -1;
/** The table of the values that have no name. */
export const LAZY = "lazy";
/** The `reads` of a restored cell, while they still lie in the snapshot. */
export const UNREAD: readonly Cell[] = [];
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
  /** With `keep`: for how many a value counts, if not for one. The one last used stays in any case. */
  weigh?(value: Value): number;
}

export interface SavedCells {
  find(table: Table, key: string): Cell | undefined;
  restoreAll(table: Table): void;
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
  /** With `keep`: the cells that hold a value, from the least recently used, and their weights. */
  readonly held = new Map<Cell, number>();
  weight = 0;
  saved: SavedCells | undefined;
  /** The fields of one handle are mostly read in a row. */
  private last: Cell | undefined;

  constructor(name: string) {
    this.name = name;
  }

  cell(key: string): Cell {
    if (this.last?.key === key) return this.last;
    let cell = this.find(key);
    if (!cell) this.cells.set(key, (cell = new Cell(this, key)));
    return (this.last = cell);
  }

  find(key: string): Cell | undefined {
    return this.cells.get(key) ?? this.saved?.find(this, key);
  }

  all(): Cell[] {
    this.saved?.restoreAll(this);
    return [...this.cells.values()];
  }
}

/** One value, with what was read to compute it. */
export class Cell {
  readonly table: Table;
  readonly key: string;
  value: unknown = ABSENT;
  /** Its index in the snapshot, if it was restored, and whether its value is the one that lies there. */
  savedAt = -1;
  isStored = false;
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
