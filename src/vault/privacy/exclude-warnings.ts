import { join } from "#path";
import { type Diagnostic, systemErrorCode, warning } from "../../common/diagnostic.ts";
import { nearestName } from "../../common/nearest.ts";
import type { LoadedConfig } from "../../config/config.ts";
import type { FileSystem } from "../../host/file-system.ts";
import { hasWildcards, matchExcluded, matchPatterns, type PathTest, EVERYTHING } from "../files/patterns.ts";
import type { VaultFile } from "../files/scan.ts";
import { folderOf, isHiddenName, nameOf, toVaultPath } from "../paths.ts";

/** A path that starts at a drive, a network share or the home folder. */
const FULL_PATH = /^(?:[a-z]:[/\\]|\\\\|~[/\\])/i;
/** Files that a system adds to a folder, and that remain when the notes have moved out. */
const JUNK_FILE = /^(?:thumbs\.db|desktop\.ini|icon\r)$/i;

/** Warns of patterns in `exclude` whose folder seems to have been renamed or moved. */
export function excludeWarnings(
  fs: FileSystem,
  loaded: LoadedConfig,
  files: readonly VaultFile[],
  root: string,
): Diagnostic[] {
  const { config, inheritedExclude } = loaded;
  const localCount = config.exclude.length - inheritedExclude.length;
  // The scan leaves out the config file, the output and refused links, so a miss is checked against the disk.
  let onDisk: string[] | undefined;
  const holdsFile = (test: PathTest): boolean => {
    const counts = (path: string): boolean =>
      test(path) && !(JUNK_FILE.test(nameOf(path)) && test(`${folderOf(path)}/-`));
    return files.some(({ path }) => counts(path)) || (onDisk ??= listFiles(fs, root, "")).some(counts);
  };

  function warningFor(pattern: string): [code: string, message: string] | undefined {
    const unmatched = (remedy: string): [string, string] => [
      "exclude-unmatched",
      `"${pattern}" in "exclude" matches nothing, so it keeps nothing private. ${remedy}`,
    ];
    if (FULL_PATH.test(pattern) || pattern.startsWith(`${root}/`)) {
      if (holdsFile(matchExcluded([pattern]))) return undefined;
      return unmatched("Write the path from the top of the vault, as in Journal/2024.");
    }
    const segments = toVaultPath(pattern).split("/");
    const isWild = hasWildcards(pattern);
    const fixed = isWild ? segments.slice(0, segments.findIndex(startsWildcard)) : segments;
    if (fixed.length === 0 || fixed.some(isHiddenName) || holdsFile(matchPatterns([pattern]))) return undefined;
    const name = fixed.join("/");
    if (isWild) return holdsFile(matchPatterns([`/${name}`])) ? undefined : unmatched(remedyFor(name, files));
    if (!holdsFile(matchExcluded([pattern]))) return unmatched(remedyFor(pattern, files));
    return [
      "exclude-note-only",
      `"${pattern}" in "exclude" matches a note, but no folder. If a folder of that name was renamed, write its new name. If you mean the note, write "${pattern}.md".`,
    ];
  }

  return config.exclude.flatMap((pattern, index) => {
    const place = loaded.lineOf("exclude", index);
    if (index >= localCount) {
      if (pattern !== EVERYTHING) return [];
      const message = `"${inheritedExclude[index - localCount]}" in "exclude" covers the whole folder that is being built, so all of it stays private. To publish it, remove that name or move the folder.`;
      return warning("vault-excluded", message, place);
    }
    // `--config` may name a file above the vault, whose patterns count from its own folder too.
    const isInherited = inheritedExclude.some(
      (typed, at) => typed === pattern && holdsFile(matchExcluded([config.exclude[localCount + at]!])),
    );
    const problem = isInherited ? undefined : warningFor(pattern);
    return problem ? warning(...problem, place) : [];
  });
}

/** Braces may close in a later segment. */
function startsWildcard(segment: string): boolean {
  return hasWildcards(segment) || /\{[^}]*$/.test(segment);
}

function remedyFor(pattern: string, files: readonly VaultFile[]): string {
  if (pattern.includes(",")) return `If these are several names, write them as a list: [${pattern}].`;
  const folders = [
    ...new Set(files.filter(({ path }) => !JUNK_FILE.test(nameOf(path))).map(({ path }) => folderOf(path))),
  ];
  const nearest = nearestName(pattern, new Set([...folders, ...folders.map(nameOf)].filter(Boolean)));
  return nearest ? `Did you mean "${nearest}"?` : "If it was renamed or moved, write its new name; else remove it.";
}

/** A folder that cannot be opened may hold anything, and counts as a file. */
function listFiles(fs: FileSystem, root: string, folder: string): string[] {
  try {
    return fs.list(join(root, folder)).flatMap((entry) => {
      if (isHiddenName(entry.name)) return [];
      return entry.isDirectory() ? listFiles(fs, root, `${folder}${entry.name}/`) : [folder + entry.name];
    });
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    return [toVaultPath(folder)];
  }
}
