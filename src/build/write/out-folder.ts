import { encodeUtf8, sameBytes } from "#bytes";
import { sep } from "#path";
import { systemErrorCode, UserError } from "../../common/diagnostic.ts";
import type { FileSystem, Stats } from "../../host/file-system.ts";
import type { Content } from "../../outputs/output.ts";
import { folderOf } from "../../vault/paths.ts";
import { withPath } from "../report.ts";

const TEMPORARY = ".coldframe-temporary";

/** The output folder, as a place to put files by their paths in the site. */
export class OutFolder {
  readonly fs: FileSystem;
  private readonly root: string;
  /** The folders seen so far, and whether this build made them, in which case they hold nothing old. */
  private readonly folders = new Map<string, boolean>([["", false]]);

  constructor(fs: FileSystem, root: string) {
    this.fs = fs;
    this.root = root + sep;
  }

  /** Removes what a killed build left half written. */
  tidy(): void {
    this.fs.remove(this.root + TEMPORARY);
  }

  /** Changes whenever the file does. */
  stamp(path: string): string {
    const stats = this.stat(path);
    return stats ? `${stats.size} ${stats.ino} ${Math.round(stats.ctimeMs * 1000)}` : "";
  }

  holds(path: string, content: Content): boolean {
    const stats = this.stat(path);
    return stats !== undefined && stats.isFile() && holds(this.fs, this.root + path, stats, content);
  }

  stat(path: string): Stats | undefined {
    try {
      return this.fs.linkStat(this.root + path);
    } catch (error) {
      if (systemErrorCode(error) === "ENOTDIR") return undefined;
      throw error;
    }
  }

  /** Leaves a file alone if it has these bytes already, and else replaces it in one step. True if it wrote. */
  put(path: string, content: Content): boolean {
    const target = this.root + path;
    const existing = this.makeFolder(folderOf(path)) ? undefined : this.stat(path);
    if (existing?.isDirectory()) throw this.inTheWay(path);
    if (existing?.isFile() && holds(this.fs, target, existing, content)) return false;
    // A copy gets its mode last, and the next build would not notice that a kill came in between.
    const first = existing || isCopy(content) ? this.root + TEMPORARY : target;
    try {
      write(this.fs, first, content);
      if (first !== target) this.fs.rename(first, target);
    } catch (error) {
      this.fs.remove(first);
      throw withPath(error, target);
    }
    return true;
  }

  private makeFolder(folder: string): boolean {
    let isNew = this.folders.get(folder);
    if (isNew !== undefined) return isNew;
    const existing = this.makeFolder(folderOf(folder)) ? undefined : this.stat(folder);
    // A symbolic link could lead anywhere, even into the vault.
    if (existing && !existing.isDirectory()) throw this.inTheWay(folder);
    isNew = !existing;
    if (isNew) this.fs.makeFolder(this.root + folder);
    this.folders.set(folder, isNew);
    return isNew;
  }

  private inTheWay(path: string): UserError {
    const message = `"${this.root + path}" is in the site's way, and Coldframe did not put it there. Move it, or give --out another folder.`;
    return new UserError(1, { code: "out", message });
  }
}

function isCopy(content: Content): content is { copyOf: string } {
  return typeof content !== "string" && "copyOf" in content;
}

function write(fs: FileSystem, target: string, content: Content): void {
  if (isCopy(content)) fs.copy(content.copyOf, target);
  else fs.write(target, content);
}

function holds(fs: FileSystem, path: string, { size }: Stats, content: Content): boolean {
  if (isCopy(content)) return fs.sha256(content.copyOf) === fs.sha256(path);
  const bytes = typeof content === "string" ? encodeUtf8(content) : content;
  return bytes.length === size && sameBytes(fs.read(path), bytes);
}
