import { systemErrorCode } from "../../common/diagnostic.ts";
import type { FileSystem } from "../../host/file-system.ts";
import type { VaultFile } from "./scan.ts";
import { conflictOriginal } from "./sync-files.ts";

/** For each list of files, a map from disk path to index. Null if a symbolic link gives a file several names. */
const indexes = new WeakMap<VaultFile[], Map<string, number> | null>();

/**
 * Updates a scan, given the absolute paths that may have changed. Undefined if a full scan is needed: a file was added
 * or removed, or a symbolic link gives a file several names.
 */
export function rescanFiles(
  fs: FileSystem,
  files: VaultFile[],
  touched: Iterable<string>,
): { files: VaultFile[]; edited: VaultFile[] } | undefined {
  if (!indexes.has(files)) {
    const hasLinks = files.some(({ path, otherPaths }) =>
      otherPaths?.some((other) => other !== conflictOriginal(path)),
    );
    indexes.set(files, hasLinks ? null : new Map(files.map(({ diskPath }, index) => [diskPath, index])));
  }
  const byDiskPath = indexes.get(files);
  if (!byDiskPath) return undefined;
  try {
    const rescanned = files.slice();
    const edited: VaultFile[] = [];
    const rest: string[] = [];
    for (const path of new Set(touched)) {
      const index = byDiskPath.get(path);
      if (index === undefined) {
        rest.push(path);
        continue;
      }
      const stats = fs.linkStat(path);
      if (!stats?.isFile() || files[index]!.isOffloaded) return undefined;
      const { size, mtimeMs, ctimeMs, birthtimeMs } = stats;
      edited.push((rescanned[index] = { ...files[index]!, size, mtimeMs, ctimeMs, birthtimeMs }));
    }
    indexes.set(rescanned, byDiskPath);
    // An editor's temporary file that is already gone changes nothing. A removed folder with known files does.
    const isTraceless = (path: string): boolean =>
      !fs.linkStat(path) && !files.some(({ diskPath }) => diskPath.startsWith(path));
    return rest.every(isTraceless) ? { files: rescanned, edited } : undefined;
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    return undefined;
  }
}

/** Whether the file has changed or gone since the scan. */
export function hasChanged(fs: FileSystem, { diskPath, size, mtimeMs, ctimeMs, isOffloaded }: VaultFile): boolean {
  try {
    const stats = fs.stat(diskPath);
    return stats.size !== size || stats.mtimeMs !== mtimeMs || stats.ctimeMs !== ctimeMs;
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    return !isOffloaded;
  }
}
