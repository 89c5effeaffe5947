import {
  chmodSync,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { sep } from "node:path";
import { systemErrorCode, UserError } from "../common/diagnostic.ts";
import { hashFile } from "../common/hash.ts";
import type { Content } from "../outputs/output.ts";
import { folderOf } from "../vault/paths.ts";
import { withPath } from "./report.ts";

const TEMPORARY = ".coldframe-temporary";

/** The output folder, as a place to put files by their paths in the site. */
export class OutFolder {
  private readonly root: string;
  /** The folders seen so far, and whether this build made them, in which case they hold nothing old. */
  private readonly folders = new Map<string, boolean>([["", false]]);

  constructor(root: string) {
    this.root = root + sep;
  }

  /** Removes what a killed build left half written. */
  tidy(): void {
    rmSync(this.root + TEMPORARY, { force: true });
  }

  /** Changes whenever the file does. */
  stamp(path: string): string {
    const stats = this.stat(path);
    return stats ? `${stats.size} ${stats.ino} ${Math.round(stats.ctimeMs * 1000)}` : "";
  }

  holds(path: string, content: Content): boolean {
    const stats = this.stat(path);
    return stats !== undefined && stats.isFile() && holds(this.root + path, stats, content);
  }

  stat(path: string): Stats | undefined {
    try {
      return lstatSync(this.root + path, { throwIfNoEntry: false });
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
    if (existing?.isFile() && holds(target, existing, content)) return false;
    // A copy gets its mode last, and the next build would not notice that a kill came in between.
    const first = existing || isCopy(content) ? this.root + TEMPORARY : target;
    try {
      write(first, content);
      if (first !== target) renameSync(first, target);
    } catch (error) {
      rmSync(first, { force: true });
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
    if (isNew) mkdirSync(this.root + folder, { recursive: true });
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

function write(target: string, content: Content): void {
  if (!isCopy(content)) return writeFileSync(target, content);
  copyFileSync(content.copyOf, target);
  // A copy keeps the mode of its source, which a web server may not be able to read.
  chmodSync(target, 0o644);
}

function holds(path: string, { size }: Stats, content: Content): boolean {
  if (isCopy(content)) return hashFile(content.copyOf) === hashFile(path);
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return bytes.length === size && readFileSync(path).equals(bytes);
}
