import { systemErrorCode } from "../../common/diagnostic.ts";
import { contentHash, hashFile } from "../../common/hash.ts";
import type { Host } from "../../host/host.ts";
import type { VaultFile } from "../../vault/files/scan.ts";
import type { CacheFolder } from "./cache-folder.ts";
import { withPath } from "../report.ts";

/** The coarsest clock of a file system, FAT's, ticks every two seconds. */
export const CLOCK_RESOLUTION_MS = 2500;
const CACHE_NAME = "files.json";

type Known = [size: number, mtimeMs: number, ctimeMs: number, hash: string];

/** The hashes of the vault's files. A file is not read again while its size and both its times are the same. */
export class FileHashes {
  private readonly host: Host;
  private readonly cache: CacheFolder;
  private readonly known: Map<string, Known>;
  /** By scan result, which is replaced whenever its file may have changed. */
  private readonly current = new WeakMap<VaultFile, string>();
  private changed = false;

  constructor(host: Host, cache: CacheFolder) {
    this.host = host;
    this.cache = cache;
    this.known = new Map(cache.read<[string, Known][]>(CACHE_NAME));
  }

  /** The hash, if it is known without a read. */
  peek(file: VaultFile): string | undefined {
    const known = this.known.get(file.path);
    const same = known?.[0] === file.size && known[1] === file.mtimeMs && known[2] === file.ctimeMs;
    return same ? known[3] : this.current.get(file);
  }

  of(file: VaultFile): string {
    try {
      return this.peek(file) ?? this.remember(file, this.host.now(), hashFile(this.host.fs, file.diskPath));
    } catch (error) {
      throw withPath(error, file.diskPath);
    }
  }

  read(file: VaultFile): { bytes: Uint8Array; hash: string } {
    const readAt = this.host.now();
    const bytes = this.host.fs.read(file.diskPath);
    return { bytes, hash: this.remember(file, readAt, contentHash(bytes)) };
  }

  /** The hashes of the files that were read too soon after a change for their times to vouch for them. */
  recent(files: VaultFile[]): [path: string, hash: string][] {
    return files
      .filter((file) => this.current.has(file) && !this.known.has(file.path))
      .map((file) => [file.path, this.of(file)]);
  }

  /** Whether those files still have those hashes. */
  confirm(recent: [path: string, hash: string][], files: VaultFile[]): boolean {
    const hashes = new Map(recent);
    try {
      return files.every((file) => !hashes.has(file.path) || hashes.get(file.path) === this.of(file));
    } catch (error) {
      if (systemErrorCode(error) === undefined) throw error;
      return false;
    } finally {
      this.save(files);
    }
  }

  save(files: VaultFile[]): void {
    if (!this.changed) return;
    const entries = files.flatMap(({ path }) => (this.known.has(path) ? [[path, this.known.get(path)]] : []));
    this.cache.write(CACHE_NAME, JSON.stringify(entries));
    this.changed = false;
  }

  private remember(file: VaultFile, readAt: number, hash: string): string {
    this.current.set(file, hash);
    // A file read within one tick of its last change may change again and keep its times.
    if (Math.max(file.mtimeMs, file.ctimeMs) < readAt - CLOCK_RESOLUTION_MS) {
      this.known.set(file.path, [file.size, file.mtimeMs, file.ctimeMs, hash]);
      this.changed = true;
    } else if (this.known.delete(file.path)) {
      this.changed = true;
    }
    return hash;
  }
}
