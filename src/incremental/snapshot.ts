import { ABSENT, Cell, STALE } from "./cell.ts";
import type { Database } from "./database.ts";
import { encodeValue } from "./encoding.ts";

// A snapshot is two counts, each cell's fingerprint, each cell's numbers and reads, and then the names and stored values.

const HEADER_BYTES = 8;
/** Its table, its key, its inputs, its stored value or -1, and how many reads it has. */
const NUMBERS_PER_CELL = 5;
const FAILED = -2;

interface Names {
  tables: string[];
  keys: string[];
}

/** The reads and stored values behind these cells, which must be current. All else is forgotten. */
export function saveSnapshot(roots: Iterable<Cell>): Uint8Array {
  const cells: Cell[] = [];
  let readCount = 0;
  // A mark below zero is no computation's.
  const add = (cell: Cell): void => {
    if (cell.mark >= 0 || cells[-1 - cell.mark] !== cell) cell.mark = -cells.push(cell);
  };
  for (const root of roots) add(root);
  for (let at = 0; at < cells.length; at++) {
    readCount += cells[at]!.reads.length;
    for (const read of cells[at]!.reads) add(read);
  }

  const [tables, keys] = [new Map<string, number>(), new Map<string, number>()];
  const values: string[] = [];
  const fingerprints = new Float64Array(cells.length);
  const numbers = new Int32Array(cells.length * NUMBERS_PER_CELL + readCount);
  let end = 0;
  cells.forEach((cell, at) => {
    const { table, value } = cell;
    const { stored } = table.options;
    const isStored = value !== ABSENT && (typeof stored === "function" ? stored(value as never) : stored);
    const encoded = cell.encoded ?? (isStored ? encodeValue(value) : undefined);
    fingerprints[at] = cell.fingerprint;
    numbers[end++] = intern(tables, table.name);
    numbers[end++] = intern(keys, cell.key);
    numbers[end++] = cell.inputs;
    numbers[end++] = cell.verifiedAt === STALE ? FAILED : encoded === undefined ? -1 : values.push(encoded) - 1;
    numbers[end++] = cell.reads.length;
    for (const read of cell.reads) numbers[end++] = -1 - read.mark;
  });

  // Encoded values hold no line break, and are far quicker to join than to quote.
  const names: Names = { tables: [...tables.keys()], keys: [...keys.keys()] };
  const texts = new TextEncoder().encode([JSON.stringify(names), ...values].join("\n"));
  const bytes = new Uint8Array(HEADER_BYTES + fingerprints.byteLength + numbers.byteLength + texts.length);
  new Int32Array(bytes.buffer, 0, 2).set([cells.length, numbers.length]);
  bytes.set(new Uint8Array(fingerprints.buffer), HEADER_BYTES);
  bytes.set(new Uint8Array(numbers.buffer), HEADER_BYTES + fingerprints.byteLength);
  bytes.set(texts, bytes.length - texts.length);
  return bytes;
}

/** For a database in which nothing has been read. Afterwards, its inputs must be refreshed. */
export function restoreSnapshot(database: Database, bytes: Uint8Array): void {
  const copy = (from: number, length: number): ArrayBuffer =>
    new Uint8Array(bytes.subarray(from, from + length)).buffer;
  const [cellCount = 0, numberCount = 0] = new Int32Array(copy(0, HEADER_BYTES));
  const fingerprints = new Float64Array(copy(HEADER_BYTES, cellCount * 8));
  const numbers = new Int32Array(copy(HEADER_BYTES + cellCount * 8, numberCount * 4));
  const [names, ...values] = new TextDecoder()
    .decode(bytes.subarray(HEADER_BYTES + cellCount * 8 + numberCount * 4))
    .split("\n");
  const { keys, tables: tableNames } = JSON.parse(names!) as Names;
  const tables = tableNames.map((name) => database.table(name));

  const cells: Cell[] = [];
  for (let at = 0; at < numberCount; at += NUMBERS_PER_CELL + numbers[at + 4]!) {
    const [table, value] = [tables[numbers[at]!]!, numbers[at + 3]!];
    const cell = new Cell(table, keys[numbers[at + 1]!]!);
    table.cells.set(cell.key, cell);
    cell.fingerprint = fingerprints[cells.length]!;
    cell.inputs = numbers[at + 2]!;
    cell.verifiedAt = value === FAILED ? STALE : 0;
    if (value >= 0) cell.encoded = values[value];
    cells.push(cell);
  }
  let at = 0;
  for (const cell of cells) {
    const count = numbers[at + 4]!;
    at += NUMBERS_PER_CELL;
    if (count === 0) continue;
    const reads = new Array<Cell>(count);
    for (let read = 0; read < count; read++) reads[read] = cells[numbers[at++]!]!;
    cell.reads = reads;
  }
}

function intern(indexes: Map<string, number>, text: string): number {
  let index = indexes.get(text);
  if (index === undefined) indexes.set(text, (index = indexes.size));
  return index;
}
