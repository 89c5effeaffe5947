import { createHash } from "node:crypto";
import fs from "node:fs";
import type { FileSystem } from "../file-system.ts";

const HASHED_AT_ONCE = 1 << 16;

export const nodeFileSystem: FileSystem = {
  exists: (path) => fs.existsSync(path),
  stat: (path) => fs.statSync(path),
  linkStat: (path) => fs.lstatSync(path, { throwIfNoEntry: false }),
  list: (folder) => fs.readdirSync(folder, { withFileTypes: true }),
  realPath: (path) => fs.realpathSync.native(path),
  readLink: (path) => fs.readlinkSync(path),

  checkReadable: (path) => fs.accessSync(path, fs.constants.R_OK),
  read: (path) => fs.readFileSync(path),
  readAsync: (path) => fs.promises.readFile(path),
  readPart: (path, start, length) =>
    withOpenFile(path, (descriptor) => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, start));
    }),
  sha256: (path) =>
    withOpenFile(path, (descriptor) => {
      const state = createHash("sha256");
      const part = Buffer.allocUnsafe(HASHED_AT_ONCE);
      for (let length; (length = fs.readSync(descriptor, part)) > 0;) state.update(part.subarray(0, length));
      return state.digest("hex");
    }),

  write: (path, content) => fs.writeFileSync(path, content),
  writeParts: (path, parts) =>
    withOpenFile(path, (descriptor) => parts.forEach((part) => fs.writeFileSync(descriptor, part)), "w"),
  create: (path, content) => fs.writeFileSync(path, content, { flag: "wx" }),
  copy(from, to) {
    fs.copyFileSync(from, to);
    // A copy keeps the mode of its source, which a web server may not be able to read.
    fs.chmodSync(to, 0o644);
  },
  rename: (from, to) => fs.renameSync(from, to),
  touch: (path) => fs.utimesSync(path, new Date(), new Date()),
  makeFolder: (path, options) => void fs.mkdirSync(path, { recursive: true, mode: options?.isPrivate ? 0o700 : 0o777 }),
  remove: (path) => fs.rmSync(path, { force: true }),
  removeTree: (path) => fs.rmSync(path, { recursive: true, force: true }),
  removeEmptyFolder: (path) => fs.rmdirSync(path),
};

function withOpenFile<Result>(path: string, use: (descriptor: number) => Result, flags = "r"): Result {
  const descriptor = fs.openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
