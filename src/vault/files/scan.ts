import { sep } from "#path";
import { type Diagnostic, systemErrorCode, warning } from "../../common/diagnostic.ts";
import { compareCodePoints } from "../../common/text.ts";
import type { Entry, FileSystem, Stats } from "../../host/file-system.ts";
import { type FileKind, isHiddenName, kindOf, type VaultPath } from "../paths.ts";
import { followLink, OUTPUT_RECORD, type VaultBounds, vaultBounds } from "./symlinks.ts";
import { conflictOriginal, offloadedName } from "./sync-files.ts";

export interface VaultFile {
  path: VaultPath;
  kind: FileKind;
  diskPath: string;
  /** Other paths whose privacy applies to this file: those through a symbolic link, and a conflict copy's original. */
  otherPaths?: VaultPath[];
  /** Only iCloud has the content, and nothing lies at `diskPath`. Links still resolve to the file. */
  isOffloaded?: true;
  size: number;
  mtimeMs: number;
  ctimeMs: number;
  birthtimeMs: number;
}

interface Place {
  path: VaultPath;
  diskPath: string;
  otherPaths?: VaultPath[];
}

interface Scan {
  fs: FileSystem;
  bounds: VaultBounds;
  files: Map<VaultPath, VaultFile>;
  diagnostics: Diagnostic[];
  /** The folders now being walked, by real path. */
  open: Set<string>;
}

/** Folders that link to each other could otherwise be walked in every possible order. */
const MAX_NESTED_LINKS = 2;
const NO_STATS = { size: 0, mtimeMs: 0, ctimeMs: 0, birthtimeMs: 0 };

/** Every file of the vault, sorted by code point. `skip` holds absolute paths of files and folders to leave out. */
export function scanVault(
  fs: FileSystem,
  root: string,
  skip: readonly string[],
): { files: VaultFile[]; diagnostics: Diagnostic[] } {
  const scan: Scan = { fs, bounds: vaultBounds(fs, root, skip), files: new Map(), diagnostics: [], open: new Set() };
  walkFolder(scan, { path: "" as VaultPath, diskPath: scan.bounds.root }, 0);
  return {
    files: [...scan.files.values()].sort((a, b) => compareCodePoints(a.path, b.path)),
    diagnostics: scan.diagnostics.sort((a, b) => compareCodePoints(a.file ?? "", b.file ?? "")),
  };
}

function walkFolder(scan: Scan, folder: Place, links: number): void {
  if (scan.open.has(folder.diskPath)) return refuseLink(scan, folder, "leads round in a circle");
  let entries: Entry[];
  try {
    entries = scan.fs.list(folder.diskPath);
  } catch (error) {
    return reportUnreadable(scan, folder, error);
  }
  if (folder.path !== "" && entries.some((entry) => entry.name === OUTPUT_RECORD)) return;

  scan.open.add(folder.diskPath);
  const diskPrefix = folder.diskPath.endsWith(sep) ? folder.diskPath : folder.diskPath + sep;
  for (const entry of entries) {
    const offloaded = offloadedName(entry.name);
    const diskName = offloaded ?? entry.name;
    const diskPath = diskPrefix + diskName;
    if (isHiddenName(diskName) || scan.bounds.skipped.has(diskPath)) continue;
    const name = diskName.normalize("NFC");
    const otherPaths = folder.otherPaths?.map((path) => childPath(path, name));
    const place = { path: childPath(folder.path, name), diskPath, otherPaths };
    if (offloaded) addOffloaded(scan, place);
    else if (entry.isDirectory()) walkFolder(scan, place, links);
    else if (entry.isSymbolicLink()) visitLink(scan, place, links);
    else addFile(scan, place, statOf(scan, place));
  }
  scan.open.delete(folder.diskPath);
}

function visitLink(scan: Scan, link: Place, links: number): void {
  const target = followLink(scan.fs, link.diskPath, scan.bounds);
  if ("refusal" in target) return refuseLink(scan, link, target.refusal);
  const place = {
    path: link.path,
    diskPath: target.diskPath,
    otherPaths: [...(link.otherPaths ?? []), ...target.paths],
  };
  const stats = statOf(scan, place);
  if (stats?.isDirectory()) {
    if (links < MAX_NESTED_LINKS) walkFolder(scan, place, links + 1);
    else refuseLink(scan, link, "lies behind too many other links");
  } else if (kindOf(link.path) !== kindOf(target.paths.at(-1) ?? "")) {
    // A private note under the name of a picture would be copied out whole.
    refuseLink(scan, link, "leads to another kind of file");
  } else addFile(scan, place, stats);
}

function addOffloaded(scan: Scan, place: Place): void {
  if (scan.files.has(place.path) || scan.fs.exists(place.diskPath)) return;
  scan.files.set(place.path, { ...fileAt(place, NO_STATS), isOffloaded: true });
}

function addFile(scan: Scan, place: Place, stats: Stats | undefined): void {
  const { path, diskPath } = place;
  // Reading a pipe or a device could wait for ever.
  if (!stats?.isFile()) return;
  const twin = scan.files.get(path);
  if (twin && !twin.isOffloaded) {
    const message =
      "Two files have this name, with its accents stored in different ways. Only one is used: rename one.";
    scan.diagnostics.push(warning("duplicate-name", message, { file: path }));
    // The composed spelling, which sorts later, is the one that Obsidian writes.
    if (compareCodePoints(twin.diskPath, diskPath) > 0) return;
  }
  scan.files.set(path, fileAt(place, stats));
}

function fileAt({ path, diskPath, otherPaths }: Place, stats: typeof NO_STATS): VaultFile {
  const { size, mtimeMs, ctimeMs, birthtimeMs } = stats;
  const file: VaultFile = { path, kind: kindOf(path), diskPath, size, mtimeMs, ctimeMs, birthtimeMs };
  if (otherPaths || conflictOriginal(path)) {
    const originals = [path, ...(otherPaths ?? [])].flatMap((known) => conflictOriginal(known) ?? []) as VaultPath[];
    file.otherPaths = [...(otherPaths ?? []), ...originals];
  }
  return file;
}

function statOf(scan: Scan, place: Place): Stats | undefined {
  try {
    return scan.fs.stat(place.diskPath);
  } catch (error) {
    reportUnreadable(scan, place, error);
    return undefined;
  }
}

function reportUnreadable(scan: Scan, { path }: Place, error: unknown): void {
  const code = systemErrorCode(error);
  if (code === undefined) throw error;
  const isGone = code === "ENOENT" || code === "ENOTDIR";
  // A file whose name is not valid Unicode cannot be opened by that name, and so looks as if it was just deleted.
  if (isGone && !path.includes("\ufffd")) return;
  const message = isGone
    ? "This name holds a character that cannot be read, so it is left out. Rename it."
    : `This cannot be read (${code}), so it is left out. Check that you have permission to open it.`;
  scan.diagnostics.push(warning("unreadable-file", message, { file: path || "." }));
}

function refuseLink(scan: Scan, { path }: Place, reason: string): void {
  const message = `This symbolic link ${reason}, so it is left out. To publish what it stands for, put a copy in its place.`;
  scan.diagnostics.push(warning("symlink-skipped", message, { file: path }));
}

function childPath(folder: VaultPath, name: string): VaultPath {
  return (folder === "" ? name : `${folder}/${name}`) as VaultPath;
}
