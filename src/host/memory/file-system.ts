import { concatBytes, encodeUtf8, sha256 } from "#bytes";
import { basename, dirname, resolve } from "#path";
import type { Entry, FileSystem, Stats } from "../file-system.ts";

interface Times {
  mtimeMs: number;
  ctimeMs: number;
  birthtimeMs: number;
}
type Folder = Map<string, Item>;
interface Item extends Times {
  ino: number;
  content: Uint8Array | Folder;
}

/** Two changes within one tick of the clock are this far apart. */
const SMALLEST_STEP_MS = 0.01;

/** A disk in memory. Letter case counts in its names, and it has no symbolic links or permissions. */
export class MemoryFileSystem implements FileSystem {
  private readonly now: () => number;
  /** One root for each drive. */
  private readonly roots: Folder = new Map();
  private lastChange = 0;
  private lastIno = 0;

  constructor(now: () => number) {
    this.now = now;
  }

  exists(path: string): boolean {
    return typeof this.find(resolve(path)) !== "string";
  }

  stat(path: string): Stats {
    const { content, ...rest } = this.item(path, "stat");
    return { ...rest, ...kindOf(content), size: content instanceof Map ? 0 : content.length };
  }

  linkStat(path: string): Stats | undefined {
    return this.find(resolve(path)) === "ENOENT" ? undefined : this.stat(path);
  }

  list(folder: string): Entry[] {
    return Array.from(this.folder(folder, "scandir"), ([name, { content }]) => ({ name, ...kindOf(content) }));
  }

  realPath(path: string): string {
    this.item(path, "realpath");
    return resolve(path);
  }

  readLink(path: string): string {
    this.item(path, "readlink");
    throw refusal("EINVAL", "readlink", path);
  }

  checkReadable(path: string): void {
    this.item(path, "access");
  }

  read(path: string): Uint8Array {
    return this.bytes(path).slice();
  }

  async readAsync(path: string): Promise<Uint8Array> {
    return this.read(path);
  }

  readPart(path: string, start: number, length: number): Uint8Array {
    return this.bytes(path).slice(start, start + length);
  }

  sha256(path: string): string {
    return sha256(this.bytes(path));
  }

  write(path: string, content: string | Uint8Array): void {
    const [folder, name] = this.placeOf(path, "open");
    const old = folder.get(name);
    if (old?.content instanceof Map) throw refusal("EISDIR", "open", path);
    const item = this.newItem(new Uint8Array(typeof content === "string" ? encodeUtf8(content) : content));
    folder.set(name, old ? { ...item, ino: old.ino, birthtimeMs: old.birthtimeMs } : item);
  }

  writeParts(path: string, parts: readonly Uint8Array[]): void {
    this.write(path, concatBytes(parts));
  }

  create(path: string, content: string): void {
    if (this.exists(path)) throw refusal("EEXIST", "open", path);
    this.write(path, content);
  }

  copy(from: string, to: string): void {
    this.write(to, this.bytes(from));
  }

  rename(from: string, to: string): void {
    const item = this.item(from, "rename");
    const [source, oldName] = this.placeOf(from, "rename");
    const [target, name] = this.placeOf(to, "rename");
    const old = target.get(name)?.content;
    const isFolder = item.content instanceof Map;
    if (old === item.content) return;
    if (old && isFolder !== old instanceof Map) throw refusal(isFolder ? "ENOTDIR" : "EISDIR", "rename", to);
    if (old instanceof Map && old.size > 0) throw refusal("ENOTEMPTY", "rename", to);
    source.delete(oldName);
    target.set(name, { ...item, ctimeMs: this.tick() });
  }

  touch(path: string, mtimeMs = this.now()): void {
    Object.assign(this.item(path, "utime"), { mtimeMs, ctimeMs: this.tick() });
  }

  makeFolder(path: string): void {
    const found = this.find(resolve(path));
    if (found === "ENOENT") {
      this.makeFolder(dirname(resolve(path)));
      const [folder, name] = this.placeOf(path, "mkdir");
      folder.set(name, this.newItem(new Map()));
    } else if (found === "ENOTDIR") throw refusal(found, "mkdir", path);
    else if (!(found.content instanceof Map)) throw refusal("EEXIST", "mkdir", path);
  }

  remove(path: string): void {
    if (this.linkStat(path)?.isDirectory()) throw refusal("EISDIR", "rm", path);
    this.removeTree(path);
  }

  removeTree(path: string): void {
    if (!this.exists(path)) return;
    const [folder, name] = this.placeOf(path, "rm");
    folder.delete(name);
  }

  removeEmptyFolder(path: string): void {
    if (this.folder(path, "rmdir").size > 0) throw refusal("ENOTEMPTY", "rmdir", path);
    this.removeTree(path);
  }

  /** The item at a resolved path, or the code of the refusal. */
  private find(path: string): Item | "ENOENT" | "ENOTDIR" {
    const above = dirname(path);
    if (above === path) {
      if (!this.roots.has(path)) this.roots.set(path, this.newItem(new Map()));
      return this.roots.get(path)!;
    }
    const parent = this.find(above);
    if (typeof parent === "string") return parent;
    return parent.content instanceof Map ? (parent.content.get(basename(path)) ?? "ENOENT") : "ENOTDIR";
  }

  private item(path: string, syscall: string): Item {
    const found = this.find(resolve(path));
    if (typeof found === "string") throw refusal(found, syscall, path);
    return found;
  }

  private bytes(path: string): Uint8Array {
    const { content } = this.item(path, "open");
    if (content instanceof Map) throw refusal("EISDIR", "read", path);
    return content;
  }

  private folder(path: string, syscall: string): Folder {
    const { content } = this.item(path, syscall);
    if (!(content instanceof Map)) throw refusal("ENOTDIR", syscall, path);
    return content;
  }

  private placeOf(path: string, syscall: string): [folder: Folder, name: string] {
    const resolved = resolve(path);
    return [this.folder(dirname(resolved), syscall), basename(resolved)];
  }

  private newItem(content: Item["content"]): Item {
    const time = this.tick();
    return { content, ino: ++this.lastIno, mtimeMs: time, ctimeMs: time, birthtimeMs: time };
  }

  /** Returns a time later than every earlier change, even if the clock stands still. */
  private tick(): number {
    return (this.lastChange = Math.max(this.now(), this.lastChange + SMALLEST_STEP_MS));
  }
}

function kindOf(content: Item["content"]): Omit<Entry, "name"> {
  const isFolder = content instanceof Map;
  return { isFile: () => !isFolder, isDirectory: () => isFolder, isSymbolicLink: () => false };
}

function refusal(code: string, syscall: string, path: string): Error {
  return Object.assign(new Error(`${code}: ${syscall} '${path}'`), { code, syscall, path });
}
