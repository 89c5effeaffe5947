import { join } from "#path";
import { type Diagnostic, UserError, warning } from "../../common/diagnostic.ts";
import type { FileSystem } from "../../host/file-system.ts";
import { folderOf, nameOf } from "../paths.ts";
import { matchExcluded } from "./patterns.ts";
import type { VaultFile } from "./scan.ts";
import { placeholderName, unnumbered } from "./sync-files.ts";

const DOWNLOAD = 'In Finder, choose "Download Now" or "Keep Downloaded" for the vault, and build again.';

/** Throws if iCloud has offloaded this settings file, since it says what is private. */
export function refuseOffloaded(fs: FileSystem, root: string, file: string): void {
  if (!fs.exists(join(root, folderOf(file), placeholderName(nameOf(file)))) || fs.exists(join(root, file))) return;
  const message = `This file says what stays private, and it is not downloaded from iCloud. ${DOWNLOAD}`;
  throw new UserError(2, { code: "not-downloaded", file, message });
}

/** Warns of what a sync service has done to the vault. */
export function syncWarnings(files: readonly VaultFile[], exclude: string[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const isExcluded = matchExcluded(exclude);
  for (const { path, kind, isOffloaded, otherPaths = [] } of files) {
    const original = exclude.length > 0 && kind !== "attachment" ? unnumbered(path) : undefined;
    const mayBeCopy = original !== undefined && isExcluded(original);
    if (!(isOffloaded || mayBeCopy) || [path, ...otherPaths].some(isExcluded)) continue;
    if (isOffloaded) {
      const message = `This file is not downloaded from iCloud, so it is left out. ${DOWNLOAD}`;
      warnings.push(warning("not-downloaded", message, { file: path }));
    } else if (files.some((file) => file.path === original)) {
      const message = `This may be a sync service's copy of "${original}", but "exclude" names only that one. If it is, delete it or exclude it too.`;
      warnings.push({ severity: "notice", code: "sync-conflict", file: path, message });
    }
  }
  return warnings;
}
