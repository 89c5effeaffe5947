// Values that record what they read, after Salsa's algorithm. This folder knows nothing of notes, files or sites.
import { ABSENT, Cell, LAZY, STALE, Table, UNREAD, type DeriveOptions } from "./cell.ts";
import { fingerprint, type Handle } from "./fingerprint.ts";
import { Snapshot, writeSnapshot } from "./snapshot.ts";

/** A function of one key. Its results are remembered, and must not be changed. */
export interface Derived<Value> {
  (key?: string): Value;
  /** Reads one key again and again, without looking it up each time. */
  reader(key: string): () => Value;
  /** Whether the last result still holds. Only what it read is brought up to date. */
  isCurrent(key?: string): boolean;
  /** Runs the function, whether or not the last result holds. */
  recompute(key?: string): Value;
}

/** Something that comes from outside. Its owner says when it may have changed. */
export interface Input<Value> {
  (key?: string): Value;
  reader(key: string): () => Value;
  /** Records the read and keeps no value, for a caller that has the value from elsewhere. */
  track(key?: string): void;
  /** Looks at it again, if anything has read it. */
  refresh(key?: string): void;
  refreshAll(): void;
}

/** Defines derived values. */
export type Deriver = Pick<Database, "derive" | "lazy" | "waitFor" | "markTransient" | "interruptible">;

/** Unwinds a computation that must wait for something. `Database.run` tries again afterwards. */
const WAITING = new Error("A derived value had to wait, and was read outside Database.run");
/** The input that every transient value reads. */
export const ATTEMPT = "attempt";
const INPUT_BITS = 30;
/** In `verifiedAt`, while the cell is being computed. */
const COMPUTING = -2;

export class Database {
  private readonly tables = new Map<string, Table>();
  private revision = 1;
  private snapshot: Snapshot | undefined;
  private readonly inputTables: Table[] = [];
  private readonly handleKinds = new Map<string, (id: string) => Handle>();
  private readonly lazyFunctions = new WeakMap<Cell, () => unknown>();
  /** Those of the computation that is running. */
  private reads: Cell[] | undefined;
  private computation = 0;
  private computations = 0;
  private waitingFor: Promise<unknown> | undefined;
  /** For earlier revisions: the bits of the inputs that have changed since. */
  private readonly changes = new Map<number, number>();
  private readonly computing: Cell[] = [];
  private readonly attempt = this.input(ATTEMPT, () => undefined);

  derive<Value>(name: string, compute: (key: string) => Value, options: DeriveOptions<Value> = {}): Derived<Value> {
    const table = this.define(name, compute, options);
    return Object.assign((key = "") => this.get(table.cell(key)) as Value, {
      reader: (key: string) => this.get.bind(this, table.cell(key)) as () => Value,
      isCurrent: (key = "") => this.verify(table.cell(key)),
      recompute: (key = "") => this.compute(table.cell(key), false) as Value,
    });
  }

  /** `read` looks at the outside world, and at no other value of this database. */
  input<Value>(
    name: string,
    read: (key: string) => Value,
    options: Pick<DeriveOptions<Value>, "compareBy"> = {},
  ): Input<Value> {
    const table = this.define(name, read, options);
    table.bit = 1 << (this.inputTables.push(table) % INPUT_BITS);
    const track = (cell: Cell, keepsValue: boolean): unknown => {
      if (cell.verifiedAt === STALE || (keepsValue && cell.value === ABSENT)) {
        const value = read(cell.key);
        if (cell.verifiedAt === STALE) cell.fingerprint = fingerprintIn(table, value);
        if (keepsValue) cell.value = value;
        cell.inputs = table.bit;
        cell.verifiedAt = this.revision;
      }
      this.record(cell);
      return cell.value;
    };
    return Object.assign((key = "") => track(table.cell(key), true) as Value, {
      reader: (key: string) => track.bind(undefined, table.cell(key), true) as () => Value,
      track: (key = "") => void track(table.cell(key), false),
      refresh: (key = "") => this.refreshInput(table.find(key)),
      refreshAll: () => table.all().forEach((cell) => this.refreshInput(cell)),
    });
  }

  /** An opaque value without a name, for the fields that an object works out on demand. */
  lazy<Value>(compute: () => Value): () => Value {
    const cell = new Cell(this.table(LAZY), "");
    this.lazyFunctions.set(cell, compute);
    return () => this.get(cell) as Value;
  }

  /** Gives each name a prefix, so that one module can be used twice. */
  withPrefix(prefix: string): Deriver {
    return {
      derive: (name, compute, options) => this.derive(prefix + name, compute, options),
      lazy: (compute) => this.lazy(compute),
      waitFor: (promise) => this.waitFor(promise),
      markTransient: () => this.markTransient(),
      interruptible: (action) => this.interruptible(action),
    };
  }

  /** Says how to make the handles of one kind that stored values hold. */
  defineHandles(kind: string, make: (id: string) => Handle): void {
    this.handleKinds.set(kind, make);
  }

  /** Says that the running computation might come out otherwise next time, as after a time-out. */
  markTransient(): void {
    this.attempt.track();
  }

  /** Has the transient values computed again. */
  startAttempt(): void {
    const cell = this.table(ATTEMPT).find("");
    if (cell) this.markChanged(cell);
  }

  /** For an action that may be stopped from outside, which runs no `finally` of the computations within it. */
  interruptible<Result>(action: () => Result): Result {
    const [reads, computation, depth] = [this.reads, this.computation, this.computing.length];
    try {
      return action();
    } finally {
      [this.reads, this.computation] = [reads, computation];
      for (const cell of this.computing.splice(depth)) this.fail(cell, []);
    }
  }

  /** Gives up the running computation until the promise has settled. */
  waitFor(promise: Promise<unknown>): never {
    this.waitingFor ??= promise;
    throw WAITING;
  }

  /** Reads values that may have to wait. `action` starts again after each wait, so it must change nothing before. */
  async run<Result>(action: () => Result): Promise<Result> {
    for (;;) {
      try {
        const result = action();
        if (!this.waitingFor) return result;
      } catch (error) {
        if (!this.waitingFor) throw error;
      }
      const promise = this.waitingFor;
      this.waitingFor = undefined;
      await promise;
    }
  }

  /** Whether any of these values depends on the input. They must be current. */
  dependsOn(input: string, cells: Iterable<Cell>): boolean {
    const { bit } = this.table(input);
    for (const cell of cells) if (cell.inputs & bit) return true;
    return false;
  }

  /** The cells of a derived value that have been computed, or those with these keys. */
  cellsOf(name: string, keys?: string[]): Cell[] {
    const table = this.table(name);
    return keys ? keys.flatMap((key) => table.find(key) ?? []) : table.all();
  }

  /** What the next process needs in order to verify these cells, which must be current. `restore` takes the parts joined. */
  save(roots: Iterable<Cell>): Uint8Array[] {
    return writeSnapshot(roots, this.snapshot);
  }

  /** To be called before anything is read. Afterwards, the inputs that may have changed must be refreshed. */
  restore(bytes: Uint8Array): void {
    const makeHandle = (id: string): Handle => {
      const colon = id.indexOf(":");
      return this.handleKinds.get(id.slice(0, colon))!(id.slice(colon + 1));
    };
    this.snapshot = new Snapshot(bytes, (name) => this.table(name), makeHandle);
  }

  private table(name: string): Table {
    let table = this.tables.get(name);
    if (!table) this.tables.set(name, (table = new Table(name)));
    return table;
  }

  private define(name: string, compute: (key: string) => unknown, options: DeriveOptions): Table {
    const table = this.table(name);
    if (table.compute || name === LAZY) throw new Error(`Two values have the name "${name}"`);
    return Object.assign(table, { compute, options });
  }

  private refreshInput(cell: Cell | undefined): void {
    if (!cell || cell.verifiedAt === STALE) return;
    const { table } = cell;
    let next = NaN;
    try {
      next = fingerprintIn(table, table.compute!(cell.key));
    } catch {
      // It counts as changed, and whoever still needs it meets the error.
    }
    if (next === cell.fingerprint) return;
    cell.fingerprint = next;
    cell.value = ABSENT;
    this.markChanged(cell);
    if (Number.isNaN(next)) cell.verifiedAt = STALE;
  }

  private markChanged(input: Cell): void {
    input.changedAt = input.table.changedAt = ++this.revision;
    this.changes.clear();
  }

  private record(cell: Cell): void {
    if (cell.mark === this.computation || !this.reads) return;
    cell.mark = this.computation;
    this.reads.push(cell);
  }

  private get(cell: Cell): unknown {
    let { value } = cell;
    try {
      if (cell.verifiedAt !== this.revision && !this.verify(cell)) value = this.compute(cell, false);
      else if (value === ABSENT && !cell.isStored) value = this.compute(cell, true);
      else if (value === ABSENT) value = cell.value = this.snapshot!.valueOf(cell);
      else if (cell.table.options.keep !== undefined) this.hold(cell);
    } finally {
      // A reader that catches an error depends on whatever caused it.
      this.record(cell);
    }
    return value;
  }

  /** Whether nothing that the cell read has changed. */
  private verify(cell: Cell): boolean {
    const { verifiedAt } = cell;
    if (verifiedAt === this.revision) return true;
    if (verifiedAt === COMPUTING) throw new Error(`The value ${cell.table.name}(${cell.key}) depends on itself`);
    if (verifiedAt === STALE) return false;
    if (cell.inputs & this.inputsChangedSince(verifiedAt) && !this.isAsSaved(cell)) {
      let inputs = 0;
      if (cell.reads === UNREAD) cell.reads = this.snapshot!.readsOf(cell);
      for (const read of cell.reads) {
        if (!this.update(read) || read.changedAt > verifiedAt) {
          // Its other readers need not find that out again.
          cell.verifiedAt = STALE;
          return false;
        }
        inputs |= read.inputs;
      }
      cell.inputs = inputs;
    }
    cell.verifiedAt = this.revision;
    return true;
  }

  private isAsSaved(cell: Cell): boolean {
    return cell.reads === UNREAD && this.snapshot!.isUntouched(cell, this.inputsChangedSince(0), this.revision);
  }

  /** Brings a cell up to date for the sake of its `changedAt`. False if it has to count as changed without that. */
  private update(cell: Cell): boolean {
    const { table } = cell;
    if (table.bit !== 0 || this.verify(cell)) return true;
    if (!table.compute || table.options.opaque) return false;
    try {
      this.compute(cell, false);
      return true;
    } catch (error) {
      // The reader may catch it.
      if (this.waitingFor) throw error;
      return false;
    }
  }

  private compute(cell: Cell, isCurrent: boolean): unknown {
    const { table, verifiedAt } = cell;
    const [outerReads, outerComputation] = [this.reads, this.computation];
    const reads: Cell[] = (this.reads = []);
    this.computation = ++this.computations;
    this.computing.push(cell);
    cell.verifiedAt = COMPUTING;
    let value: unknown;
    let hasFailed = true;
    try {
      value = table.compute ? table.compute(cell.key) : this.lazyFunctions.get(cell)!();
      // A template or a query may have caught the signal, and gone on with half a result.
      if (this.waitingFor) throw WAITING;
      hasFailed = false;
    } finally {
      [this.reads, this.computation] = [outerReads, outerComputation];
      cell.verifiedAt = verifiedAt;
      this.computing.pop();
      if (hasFailed && !this.waitingFor) this.fail(cell, reads);
    }

    const next = table.compute && !table.options.opaque ? fingerprintIn(table, value) : NaN;
    const isSame = Number.isNaN(next) ? isCurrent : next === cell.fingerprint;
    if (!isSame) {
      cell.changedAt = this.revision;
      cell.isStored = false;
    }
    // An equal value keeps its identity, which lets an index pass over it.
    if (!isSame || cell.value === ABSENT) cell.value = value;
    cell.fingerprint = next;
    this.setReads(cell, reads);
    cell.verifiedAt = this.revision;
    value = cell.value;
    if (table.options.keep !== undefined) this.hold(cell);
    return value;
  }

  /** An error is never remembered, but its causes are, for the sake of a reader that catches it. */
  private fail(cell: Cell, reads: Cell[]): void {
    cell.value = ABSENT;
    cell.isStored = false;
    cell.fingerprint = NaN;
    cell.changedAt = this.revision;
    cell.verifiedAt = STALE;
    this.setReads(cell, reads);
  }

  private setReads(cell: Cell, reads: Cell[]): void {
    // A copy has no spare room.
    cell.reads = reads.slice();
    cell.inputs = 0;
    for (const read of reads) cell.inputs |= read.inputs;
  }

  private hold(cell: Cell): void {
    const { table } = cell;
    const { held, options } = table;
    const weight = options.weigh?.(cell.value as never) ?? 1;
    table.weight += weight - (held.get(cell) ?? 0);
    held.delete(cell);
    held.set(cell, weight);
    while (table.weight > options.keep! && held.size > 1) {
      const [oldest, freed] = held.entries().next().value!;
      held.delete(oldest);
      table.weight -= freed;
      oldest.value = ABSENT;
    }
  }

  private inputsChangedSince(since: number): number {
    let bits = this.changes.get(since);
    if (bits === undefined) {
      bits = this.inputTables.reduce((all, { bit, changedAt }) => (changedAt > since ? all | bit : all), 0);
      this.changes.set(since, bits);
    }
    return bits;
  }
}

function fingerprintIn({ options }: Table, value: unknown): number {
  return fingerprint(options.compareBy ? options.compareBy(value as never) : value);
}
