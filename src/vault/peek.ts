import type { FileSystem } from "../host/file-system.ts";
import { type NoteSource, readNote } from "./note.ts";
import type { VaultFile } from "./files/scan.ts";

/** Privacy keys stand near the top, and a text file can be of any size. */
const MOST_BYTES = 1_000_000;

type Peeked = Omit<NoteSource, "body" | "bodyLine">;

/** A scan makes a new object for a file that may have changed. */
const peeked = new WeakMap<VaultFile, Peeked>();

/** The properties of a file that is not to be compiled, or not yet. Throws if it cannot be opened. */
export function peekNote(fs: FileSystem, file: VaultFile): Peeked {
  const known = peeked.get(file);
  if (known) return known;
  const { properties, privacy, problems } = readNote(fs.readPart(file.diskPath, 0, Math.min(file.size, MOST_BYTES)));
  peeked.set(file, { properties, privacy, problems });
  return { properties, privacy, problems };
}
