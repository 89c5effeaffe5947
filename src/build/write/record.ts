import { decodeLatin1, indexOfAscii } from "#bytes";
import { join } from "#path";
import { systemErrorCode } from "../../common/diagnostic.ts";
import { contentHash } from "../../common/hash.ts";
import type { Entry, FileSystem } from "../../host/file-system.ts";
import { ASSET_FOLDER } from "../../model/urls/url-space.ts";
import { folderOf } from "../../vault/paths.ts";
import { OUTPUT_RECORD } from "../../vault/files/symlinks.ts";

const HEADER = "# The files that Coldframe wrote here, as hashes of their paths. Format 1.";
const INCOMPLETE = "# The folder also holds pages from before this list was lost.";

const FOLDED_LENGTH = 16;

/**
 * The record is published with the site, so it must not give away the address of an unlisted note.
 * The first part ignores letter case, as the disks of macOS and Windows do.
 */
export function pathHash(path: string): string {
  const exact = path.normalize("NFC");
  const folded = contentHash(exact.toLowerCase());
  return folded.slice(0, FOLDED_LENGTH) + (exact === exact.toLowerCase() ? folded : contentHash(exact)).slice(-4);
}

/** For the folders that have no page to stand for them, so that one which a kill leaves empty is known as ours. */
export function folderHashes(paths: string[]): string[] {
  const seen = new Set(paths.flatMap((path) => (path.endsWith("/index.html") ? folderOf(path) : [])));
  const hashes: string[] = [];
  for (const path of paths) {
    let folder = folderOf(path.endsWith("/index.html") ? folderOf(path) : path);
    for (; folder && !seen.has(folder); folder = folderOf(folder)) {
      seen.add(folder);
      hashes.push(pathHash(`${folder}/`));
    }
  }
  return hashes;
}

/** `isWhole` is false for a record that is missing, cut short or holds anything else. */
export function readRecord(
  fs: FileSystem,
  out: string,
): { hashes: Set<string>; isWhole: boolean; isIncomplete: boolean } {
  const file = join(out, OUTPUT_RECORD);
  const text = fs.exists(file) ? decodeLatin1(fs.read(file)).replaceAll("\r\n", "\n") : "";
  const hashes = text.match(/^[\da-f]{20}$/gm) ?? [];
  const isWhole = hashes.length > 0 && text === [HEADER, ...hashes, ""].join("\n");
  return { hashes: new Set(hashes), isWhole, isIncomplete: text.includes(INCOMPLETE) };
}

/** Whether the folder holds a page that looks like one of ours, and is not among these paths. */
export function hasStrayPage(fs: FileSystem, out: string, paths: ReadonlySet<string>, folder = ""): boolean {
  return entriesOf(fs, join(out, folder)).some((entry) => {
    const path = folder + entry.name;
    if (entry.isDirectory()) return entry.name !== ".git" && hasStrayPage(fs, out, paths, `${path}/`);
    const isUnknownPage = entry.isFile() && path.endsWith(".html") && !paths.has(path.normalize("NFC"));
    return isUnknownPage && indexOfAscii(fs.read(join(out, path)), ASSET_FOLDER) !== -1;
  });
}

export function isRecordedInAnyCase(hashes: Set<string>, path: string): boolean {
  const folded = pathHash(path).slice(0, FOLDED_LENGTH);
  return [...hashes].some((hash) => hash.startsWith(folded));
}

export function formatRecord(hashes: Iterable<string>, isIncomplete: boolean): string {
  return [HEADER, ...[...hashes].sort(), ...(isIncomplete ? [INCOMPLETE] : []), ""].join("\n");
}

/** Removes the files with these hashes, and the folders that this leaves empty. Returns how many files went. */
export function removeRecorded(fs: FileSystem, out: string, hashes: Set<string>): number {
  const length = fs.exists(join(out, OUTPUT_RECORD.toUpperCase())) ? FOLDED_LENGTH : undefined;
  const gone = new Set([...hashes].map((hash) => hash.slice(0, length)));
  return removeBelow(fs, out, "", (path) => gone.has(pathHash(path).slice(0, length)));
}

function removeBelow(fs: FileSystem, out: string, folder: string, isGone: (path: string) => boolean): number {
  let removed = 0;
  for (const entry of entriesOf(fs, join(out, folder))) {
    const path = folder + entry.name;
    if (entry.isDirectory()) {
      if (entry.name !== ".git") removed += removeBelow(fs, out, `${path}/`, isGone);
    } else if (isGone(path)) {
      fs.remove(join(out, path));
      removed++;
    }
  }
  // A build that was killed may have made a folder and not yet its files.
  const wasOurs = removed > 0 || isGone(folder) || isGone(`${folder}index.html`);
  if (folder && wasOurs && fs.list(join(out, folder)).length === 0) fs.removeEmptyFolder(join(out, folder));
  return removed;
}

/** A folder that is closed to us, such as `lost+found`, is none of ours. */
function entriesOf(fs: FileSystem, folder: string): Entry[] {
  try {
    return fs.list(folder);
  } catch (error) {
    if (!["EACCES", "EPERM"].includes(systemErrorCode(error) ?? "")) throw error;
    return [];
  }
}
