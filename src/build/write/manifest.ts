import { decodeUtf8 } from "#bytes";
import { contentHash } from "../../common/hash.ts";
import { alignedLine, type CacheFolder } from "../cache/cache-folder.ts";
import type { Report } from "../report.ts";
import type { SavedReads } from "../session.ts";
import type { Tally } from "../summary.ts";

const KEPT_MANIFESTS = 8;
const NEWLINE = 0x0a;

export interface Outcome {
  report: Report;
  tally: Tally;
}

interface LastBuild extends Outcome {
  inputsKey: string;
  /** The files that had only just changed, and so may have changed again and kept their times. */
  recent: [path: string, hash: string][];
}

interface Saved {
  files: [path: string, stamp: string][];
  last?: LastBuild;
  /** A hash of `files`, which the reads that belong to them carry too. */
  id: string;
}

/** For one output folder: how each of its files lay on disk after the last build, and what was read to make it. */
export class Manifest {
  readonly last: LastBuild | undefined;
  /** How each file of this build lay on disk while it held the output's lock. */
  readonly stamps = new Map<string, string>();

  private readonly cache: CacheFolder;
  private readonly folder: string;
  private readonly before: Map<string, string>;
  private readonly id: string | undefined;

  constructor(cache: CacheFolder, out: string) {
    this.cache = cache;
    this.folder = `manifest-${contentHash(out)}`;
    const saved = cache.read<Saved>(`${this.folder}/files.json`);
    this.before = new Map(saved?.files);
    this.last = saved?.last;
    this.id = saved?.id;
  }

  /** They lie in a file of their own, since a build in which nothing has changed needs none of them. */
  reads(): SavedReads | undefined {
    const bytes = this.id === undefined ? undefined : this.cache.readBytes(`${this.folder}/reads`);
    if (!bytes) return undefined;
    const end = bytes.indexOf(NEWLINE);
    const { id, ...head } = JSON.parse(decodeUtf8(bytes, 0, end)) as Omit<SavedReads, "snapshot"> & { id: string };
    return id === this.id ? { ...head, snapshot: bytes.subarray(end + 1) } : undefined;
  }

  isIntact(stamp: (path: string) => string): boolean {
    for (const [path, known] of this.before) if (known !== stamp(path)) return false;
    return true;
  }

  /** Whether the file is as the last build left it. Anyone may have changed or removed it since. */
  vouchesFor(path: string, stamp: string): boolean {
    return this.before.get(path) === stamp;
  }

  /** Whether the last build left these files and no others. Each stands once. */
  listsOnly(paths: string[]): boolean {
    return paths.length === this.before.size && paths.every((path) => this.before.has(path));
  }

  paths(): string[] {
    return [...this.before.keys()];
  }

  /** Without `reads`, the next build makes every file again, and compares it byte for byte. */
  save(last: LastBuild | undefined, reads: SavedReads<Uint8Array[]> | undefined): void {
    const files = [...this.stamps];
    const id = reads ? contentHash(JSON.stringify(files)) : "";
    if (reads) {
      const { snapshot, ...head } = reads;
      this.cache.write(`${this.folder}/reads`, [alignedLine(JSON.stringify({ ...head, id })), ...snapshot]);
    }
    this.cache.write(`${this.folder}/files.json`, JSON.stringify({ files, last, id } satisfies Saved));
    this.cache.keepNewest("manifest-", KEPT_MANIFESTS);
  }
}
