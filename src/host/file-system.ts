/**
 * Files by their absolute paths. Calls are synchronous, as derived values are.
 * A refusal is thrown as Node throws it: an `Error` with `code` (such as `ENOENT`), `syscall` and `path`.
 */
export interface FileSystem {
  /** Also false if the path cannot be reached. */
  exists(path: string): boolean;
  stat(path: string): Stats;
  /** Does not follow a symbolic link. Undefined if the path doesn't exist. */
  linkStat(path: string): Stats | undefined;
  list(folder: string): Entry[];
  /** With every symbolic link resolved. */
  realPath(path: string): string;
  readLink(path: string): string;

  /** Throws if `read` would be refused. */
  checkReadable(path: string): void;
  read(path: string): Uint8Array;
  /** As `read`, but this thread does not wait for the disk. */
  readAsync(path: string): Promise<Uint8Array>;
  /** Reads at most `length` bytes. */
  readPart(path: string, start: number, length: number): Uint8Array;
  /** The file's hash as hex. The file need not fit in memory. */
  sha256(path: string): string;

  write(path: string, content: string | Uint8Array): void;
  /** As `write`, for content that is too large to join first. */
  writeParts(path: string, parts: readonly Uint8Array[]): void;
  /** As `write`, but throws `EEXIST` if the name is taken. */
  create(path: string, content: string): void;
  /** The copy is readable by everyone, whatever the source's permissions. */
  copy(from: string, to: string): void;
  rename(from: string, to: string): void;
  /** Sets a file's time to now. */
  touch(path: string): void;
  /** Also makes the parent folders. Only the user can open a private folder. */
  makeFolder(path: string, options?: { isPrivate: boolean }): void;
  /** Removes a file, if it is there. */
  remove(path: string): void;
  /** Removes a file, or a folder with all that it holds, if it is there. */
  removeTree(path: string): void;
  removeEmptyFolder(path: string): void;
}

interface Kind {
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

export interface Entry extends Kind {
  name: string;
}

export interface Stats extends Kind {
  size: number;
  /** The inode number, which tells a file from another that replaced it. */
  ino: number;
  mtimeMs: number;
  /** The time of the last change of any kind. Unlike `mtimeMs`, no program can set it back. */
  ctimeMs: number;
  birthtimeMs: number;
}
