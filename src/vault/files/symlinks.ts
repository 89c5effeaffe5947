import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "#path";
import { systemErrorCode } from "../../common/diagnostic.ts";
import type { FileSystem } from "../../host/file-system.ts";
import { isHiddenName, type VaultPath } from "../paths.ts";

/** Marks a folder as the output of a build. */
export const OUTPUT_RECORD = ".coldframe-files";

export interface VaultBounds {
  /** The real path of the vault. */
  root: string;
  /** The real paths of files and folders that are not part of the vault. */
  skipped: ReadonlySet<string>;
}

/** Where a symbolic link leads and every vault path on the way there, or why it is not followed. */
type LinkTarget = { diskPath: string; paths: VaultPath[] } | { refusal: string };

export function vaultBounds(fs: FileSystem, root: string, skip: readonly string[]): VaultBounds {
  // A skipped path may itself be a link: neither it nor its target belongs to the vault.
  const skipped = skip.flatMap((path) => [realPath(fs, path), join(realPath(fs, dirname(path)), basename(path))]);
  return { root: realPath(fs, root), skipped: new Set(skipped) };
}

export function followLink(fs: FileSystem, link: string, bounds: VaultBounds): LinkTarget {
  try {
    const diskPath = fs.realPath(link);
    if (segmentsInside(diskPath, bounds) === undefined) return { refusal: "leads out of the vault" };
    const paths: VaultPath[] = [];
    for (const stop of new Set([...linkChain(fs, link), diskPath])) {
      const segments = segmentsInside(stop, bounds);
      if (!segments) continue;
      if (isLeftOut(fs, segments, bounds)) return { refusal: "leads to something that is not part of the vault" };
      paths.push(segments.join("/").normalize("NFC") as VaultPath);
    }
    return { diskPath, paths };
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
    return { refusal: code === "ELOOP" ? "leads round in a circle" : "leads to nothing that can be read" };
  }
}

/** Lists each step of a chain of links, since a private folder on the way counts. The caller has ruled out a circle. */
function linkChain(fs: FileSystem, link: string): string[] {
  const stops: string[] = [];
  for (let at = link; fs.linkStat(at)?.isSymbolicLink();) {
    at = resolve(realPath(fs, dirname(at)), fs.readLink(at));
    if (stops.includes(at)) break;
    stops.push(at);
  }
  return stops;
}

function segmentsInside(path: string, { root }: VaultBounds): string[] | undefined {
  const inside = relative(root, path);
  const segments = inside === "" ? [] : inside.split(sep);
  return segments[0] === ".." || isAbsolute(inside) ? undefined : segments;
}

function isLeftOut(fs: FileSystem, segments: string[], { root, skipped }: VaultBounds): boolean {
  let path = root;
  return segments.some((segment) => {
    path = join(path, segment);
    return isHiddenName(segment) || skipped.has(path) || fs.exists(join(path, OUTPUT_RECORD));
  });
}

function realPath(fs: FileSystem, path: string): string {
  try {
    return fs.realPath(path);
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    return resolve(path);
  }
}
