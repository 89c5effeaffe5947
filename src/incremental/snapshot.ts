import { ABSENT, Cell, LAZY, STALE, UNREAD, type SavedCells, type Table } from "./cell.ts";
import { decodeValue, encodeValue, handlesIn } from "./encoding.ts";
import type { Handle } from "./fingerprint.ts";

// A snapshot is its counts, each cell's fingerprint and numbers, the reads, the stored values, and JSON with the names.
// It is used as it lies in memory. A cell becomes an object only if something asks for it, or an edit concerns it.

const COUNTS = 4;
/** A cell's numbers. Its reads and its value end where those of the next cell start. */
const [TABLE, KEY, INPUTS, FIRST_READ, FIRST_BYTE, NUMBERS] = [0, 1, 2, 3, 4, 5];
/** In `INPUTS`, above the bits of the inputs. */
const FAILED = 1 << 30;
const [UNKNOWN, UNTOUCHED, TOUCHED] = [0, 1, 2];

const CHUNK_BYTES = 1 << 20;

interface Names {
  tables: string[];
  keys: string[];
  /** Stored values name a handle by its index here, so one that is no longer used leaves a blank. */
  handles: string[];
}

/** The cells that an earlier process saved. */
export class Snapshot implements SavedCells {
  readonly names: Names;
  readonly fingerprints: Float64Array;
  readonly numbers: Int32Array;
  readonly reads: Int32Array;
  readonly values: Uint8Array;
  /** Those that have become objects. */
  readonly cells: (Cell | undefined)[];

  private readonly tables: Table[];
  private readonly makeHandle: (id: string) => Handle;
  private readonly keyIndexes: Map<string, number>;
  /** The cells of each key, as a chain. Both hold an index plus one. */
  private readonly firstOfKey: Int32Array;
  private readonly nextOfKey: Int32Array;
  private readonly states: Uint8Array;
  private statesRevision = 0;
  private readonly decoder = new TextDecoder();

  constructor(saved: Uint8Array, tableNamed: (name: string) => Table, makeHandle: (id: string) => Handle) {
    // Typed arrays must start at a multiple of their size.
    const bytes = saved.byteOffset % 8 === 0 ? saved : new Uint8Array(saved);
    const { buffer, byteOffset } = bytes;
    const [count = 0, readCount = 0, valueBytes = 0] = new Int32Array(buffer, byteOffset, COUNTS);
    this.fingerprints = new Float64Array(buffer, byteOffset + COUNTS * 4, count);
    this.numbers = new Int32Array(buffer, endOf(this.fingerprints), (count + 1) * NUMBERS);
    this.reads = new Int32Array(buffer, endOf(this.numbers), readCount);
    this.values = new Uint8Array(buffer, endOf(this.reads), valueBytes);
    this.names = JSON.parse(this.decoder.decode(bytes.subarray(endOf(this.values) - byteOffset))) as Names;
    this.tables = this.names.tables.map(tableNamed);
    this.makeHandle = makeHandle;
    this.cells = new Array<Cell | undefined>(count);
    this.states = new Uint8Array(count);
    this.keyIndexes = indexesOf(this.names.keys);
    this.firstOfKey = new Int32Array(this.names.keys.length);
    this.nextOfKey = new Int32Array(count);
    const lazy = this.names.tables.indexOf(LAZY);
    for (let index = 0; index < count; index++) {
      if (this.numbers[index * NUMBERS + TABLE] === lazy) continue;
      const key = this.numbers[index * NUMBERS + KEY]!;
      this.nextOfKey[index] = this.firstOfKey[key]!;
      this.firstOfKey[key] = index + 1;
    }
    for (const table of this.tables) table.saved = this;
  }

  find(table: Table, key: string): Cell | undefined {
    const keyIndex = this.keyIndexes.get(key);
    for (let next = keyIndex === undefined ? 0 : this.firstOfKey[keyIndex]!; next > 0; next = this.nextOfKey[next - 1]!)
      if (this.tables[this.numbers[(next - 1) * NUMBERS + TABLE]!] === table) return this.cellAt(next - 1);
    return undefined;
  }

  restoreAll(table: Table): void {
    const wanted = this.tables.indexOf(table);
    for (let index = 0; index < this.cells.length; index++)
      if (this.numbers[index * NUMBERS + TABLE] === wanted) this.cellAt(index);
  }

  readsOf({ savedAt }: Cell): Cell[] {
    const [first, end] = [
      this.numbers[savedAt * NUMBERS + FIRST_READ],
      this.numbers[(savedAt + 1) * NUMBERS + FIRST_READ],
    ];
    return Array.from(this.reads.subarray(first, end), (index) => this.cellAt(index));
  }

  valueOf({ savedAt }: Cell): unknown {
    const text = this.decoder.decode(this.bytesAt(savedAt));
    return decodeValue(text, (index) => this.makeHandle(this.names.handles[index]!));
  }

  /** Whether no input behind the cell has changed since it was saved. `changed` has the bits of those that may have. */
  isUntouched({ savedAt }: Cell, changed: number, revision: number): boolean {
    if (this.statesRevision !== revision) this.states.fill(UNKNOWN);
    this.statesRevision = revision;
    return this.walk(savedAt, changed);
  }

  bytesAt(index: number): Uint8Array {
    return this.values.subarray(
      this.numbers[index * NUMBERS + FIRST_BYTE],
      this.numbers[(index + 1) * NUMBERS + FIRST_BYTE],
    );
  }

  private walk(index: number, changed: number): boolean {
    const { numbers, reads, states } = this;
    if ((numbers[index * NUMBERS + INPUTS]! & changed) === 0) return true;
    if (states[index] !== UNKNOWN) return states[index] === UNTOUCHED;
    let isUntouched = !this.cells[index]?.changedAt;
    const end = numbers[(index + 1) * NUMBERS + FIRST_READ]!;
    for (let at = numbers[index * NUMBERS + FIRST_READ]!; isUntouched && at < end; at++)
      isUntouched = this.walk(reads[at]!, changed);
    states[index] = isUntouched ? UNTOUCHED : TOUCHED;
    return isUntouched;
  }

  private cellAt(index: number): Cell {
    let cell = this.cells[index];
    if (cell) return cell;
    const { numbers } = this;
    const at = index * NUMBERS;
    const table = this.tables[numbers[at + TABLE]!]!;
    cell = this.cells[index] = new Cell(table, this.names.keys[numbers[at + KEY]!]!);
    if (table.name !== LAZY) table.cells.set(cell.key, cell);
    cell.savedAt = index;
    cell.reads = UNREAD;
    cell.isStored = numbers[at + FIRST_BYTE] !== numbers[at + NUMBERS + FIRST_BYTE];
    cell.fingerprint = this.fingerprints[index]!;
    cell.inputs = numbers[at + INPUTS]! & ~FAILED;
    cell.verifiedAt = numbers[at + INPUTS]! & FAILED ? STALE : 0;
    return cell;
  }
}

/** The reads and stored values behind these cells, which must be current. All else is forgotten. */
export function writeSnapshot(roots: Iterable<Cell>, base: Snapshot | undefined): Uint8Array[] {
  const { nodes, reads, readEnds } = reachableCells(roots, base);
  const [tables, keys, handles] = [new NameList(), new NameList(), new NameList(base?.names.handles)];
  const baseKeys = new Int32Array(base?.names.keys.length ?? 0).fill(-1);
  const baseTables = base?.names.tables.map((name) => tables.add(name));
  const fingerprints = new Float64Array(nodes.length);
  const numbers = new Int32Array((nodes.length + 1) * NUMBERS);
  const values = new ByteList();

  nodes.forEach((node, index) => {
    const at = index * NUMBERS;
    if (typeof node === "number") {
      const from = node * NUMBERS;
      const key = base!.numbers[from + KEY]!;
      if (baseKeys[key] === -1) baseKeys[key] = keys.add(base!.names.keys[key]!);
      fingerprints[index] = base!.fingerprints[node]!;
      numbers[at + TABLE] = baseTables![base!.numbers[from + TABLE]!]!;
      numbers[at + KEY] = baseKeys[key]!;
      numbers[at + INPUTS] = base!.numbers[from + INPUTS]!;
      if (base!.numbers[from + FIRST_BYTE] !== base!.numbers[from + NUMBERS + FIRST_BYTE])
        values.add(base!.bytesAt(node));
    } else {
      const { table, value } = node;
      const { stored } = table.options;
      fingerprints[index] = node.fingerprint;
      numbers[at + TABLE] = tables.add(table.name);
      numbers[at + KEY] = keys.add(node.key);
      numbers[at + INPUTS] = node.inputs | (node.verifiedAt === STALE ? FAILED : 0);
      if (node.isStored) values.add(base!.bytesAt(node.savedAt));
      else if (value !== ABSENT && (typeof stored === "function" ? stored(value as never) : stored))
        values.addText(encodeValue(value, ({ id }) => handles.add(id)));
    }
    numbers[at + NUMBERS + FIRST_READ] = readEnds[index]!;
    numbers[at + NUMBERS + FIRST_BYTE] = values.length;
  });

  const hasLostKeys = base?.names.keys.some((key, index) => baseKeys[index] === -1 && !keys.has(key));
  const names: Names = {
    tables: tables.names,
    keys: keys.names,
    handles: hasLostKeys ? blankUnused(handles.names, values.chunks()) : handles.names,
  };
  const counts = Int32Array.of(nodes.length, reads.length, values.length, 0);
  const parts = [
    counts,
    fingerprints,
    numbers,
    reads,
    ...values.chunks(),
    new TextEncoder().encode(JSON.stringify(names)),
  ];
  return parts.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
}

/** All that the roots lead to. A number stands for a cell of `base` that never became an object. */
function reachableCells(
  roots: Iterable<Cell>,
  base: Snapshot | undefined,
): { nodes: (Cell | number)[]; reads: Int32Array; readEnds: number[] } {
  const nodes: (Cell | number)[] = [];
  const readEnds: number[] = [];
  const places = new Int32Array(base?.cells.length ?? 0);
  const placeSaved = (index: number): number => (places[index] ||= nodes.push(base!.cells[index] ?? index)) - 1;
  const place = (cell: Cell): number => {
    if (cell.savedAt >= 0) return placeSaved(cell.savedAt);
    // A mark below zero is no computation's.
    if (cell.mark >= 0 || nodes[-1 - cell.mark] !== cell) cell.mark = -nodes.push(cell);
    return -1 - cell.mark;
  };
  let reads = new Int32Array((base?.reads.length ?? 0) + 10_000);
  let end = 0;
  const reserve = (count: number): void => {
    if (end + count <= reads.length) return;
    const grown = new Int32Array(2 * (end + count));
    grown.set(reads);
    reads = grown;
  };

  for (const root of roots) place(root);
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at]!;
    if (typeof node !== "number" && node.reads !== UNREAD) {
      reserve(node.reads.length);
      for (const read of node.reads) reads[end++] = place(read);
    } else {
      const from = (typeof node === "number" ? node : node.savedAt) * NUMBERS + FIRST_READ;
      const [first, last] = [base!.numbers[from]!, base!.numbers[from + NUMBERS]!];
      reserve(last - first);
      for (let read = first; read < last; read++) reads[end++] = placeSaved(base!.reads[read]!);
    }
    readEnds.push(end);
  }
  return { nodes, reads: reads.subarray(0, end), readEnds };
}

/** The name of something that is gone must not stay behind in the cache. */
function blankUnused(handles: string[], chunks: Uint8Array[]): string[] {
  const kept = handles.map(() => "");
  const decoder = new TextDecoder();
  for (const chunk of chunks) for (const index of handlesIn(decoder.decode(chunk))) kept[index] = handles[index]!;
  return kept;
}

class NameList {
  readonly names: string[];
  private readonly indexes: Map<string, number>;

  constructor(names: string[] = []) {
    this.names = [...names];
    this.indexes = indexesOf(names);
  }

  has(name: string): boolean {
    return this.indexes.has(name);
  }

  add(name: string): number {
    let index = this.indexes.get(name);
    if (index === undefined) this.indexes.set(name, (index = this.names.push(name) - 1));
    return index;
  }
}

/** It grows in chunks, so that nothing is copied twice. */
class ByteList {
  length = 0;
  private readonly full: Uint8Array[] = [];
  private chunk = new Uint8Array(0);
  private used = 0;
  private readonly encoder = new TextEncoder();

  add(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.chunk.set(bytes, this.used);
    this.advance(bytes.length);
  }

  addText(text: string): void {
    if (3 * text.length > CHUNK_BYTES / 8) return this.add(this.encoder.encode(text));
    this.reserve(3 * text.length);
    this.advance(this.encoder.encodeInto(text, this.chunk.subarray(this.used)).written);
  }

  chunks(): Uint8Array[] {
    return [...this.full, this.chunk.subarray(0, this.used)];
  }

  private advance(count: number): void {
    this.used += count;
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.used + count <= this.chunk.length) return;
    this.full.push(this.chunk.subarray(0, this.used));
    this.chunk = new Uint8Array(Math.max(CHUNK_BYTES, count));
    this.used = 0;
  }
}

function indexesOf(names: string[]): Map<string, number> {
  const indexes = new Map<string, number>();
  for (let index = 0; index < names.length; index++) indexes.set(names[index]!, index);
  return indexes;
}

function endOf({ byteOffset, byteLength }: ArrayBufferView): number {
  return byteOffset + byteLength;
}
