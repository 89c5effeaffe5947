import { isAbsolute, join, relative } from "#path";
import { decodeText, encodingProblems } from "../../common/decode.ts";
import { systemErrorCode, warning, type Diagnostic } from "../../common/diagnostic.ts";
import { compareCodePoints } from "../../common/text.ts";
import type { Entry, FileSystem } from "../../host/file-system.ts";
import { matchExcluded } from "./patterns.ts";

/** Junk files of systems and editors. `.well-known` and `.htaccess` are kept. */
const JUNK_FILE = /^(?:\.(?!well-known$|htaccess$).*|thumbs\.db|desktop\.ini|.*~)$/i;

/** A file in one of the folders of `.coldframe/`. */
export interface CustomFile {
  /** The path within that folder, such as `note.njk`. */
  name: string;
  /** The path that messages show. */
  file: string;
  diskPath: string;
}

export interface CustomText extends CustomFile {
  source: string;
}

export function withText(fs: FileSystem, file: CustomFile, diagnostics: Diagnostic[] = []): CustomText {
  const bytes = fs.read(file.diskPath);
  const source = decodeText(bytes);
  for (const problem of encodingProblems(bytes, source)) diagnostics.push({ ...problem, file: file.file });
  return { ...file, source };
}

/**
 * The files below a folder, sorted by name. `file` is relative to `vault`. With `isOptional`, an unreadable folder only
 * warns.
 */
export function listCustomFiles(
  fs: FileSystem,
  folder: string,
  vault: string,
  exclude: string[],
  diagnostics: Diagnostic[],
  isOptional = false,
): CustomFile[] {
  const entriesOf = (path: string): Entry[] =>
    isOptional
      ? readOrWarn(relative(vault, path).replaceAll("\\", "/"), diagnostics, () => readFolder(fs, path))
      : readFolder(fs, path);
  const files: CustomFile[] = [];
  let isExcluded: ((path: string) => boolean) | undefined;
  function walk(prefix: string): void {
    for (const entry of entriesOf(join(folder, prefix))) {
      if (JUNK_FILE.test(entry.name)) continue;
      const [name, diskPath] = [(prefix + entry.name).normalize("NFC"), join(folder, prefix, entry.name)];
      const file = relative(vault, diskPath).replaceAll("\\", "/");
      if ((isExcluded ??= matchExcluded(exclude))(name)) {
        diagnostics.push({
          severity: "notice",
          code: "own-file",
          file,
          message: 'This is left out, because "exclude" names it.',
        });
      } else if (entry.isDirectory()) walk(`${prefix}${entry.name}/`);
      else if (entry.isFile()) files.push({ name, file, diskPath });
      else diagnostics.push(linkRefused(file));
    }
  }
  // The folder itself could be a link to the private notes, or to anywhere on the computer.
  if (entriesOf(folder).length === 0) return files;
  const way = relative(fs.realPath(join(folder, "../..")), fs.realPath(folder));
  if (isAbsolute(way) || way !== relative(join(folder, "../.."), folder))
    diagnostics.push(linkRefused(relative(vault, folder)));
  else walk("");
  return files.sort((a, b) => compareCodePoints(a.name, b.name));
}

/** Returns the result of `read`. If the file cannot be read, warns and returns an empty list. */
export function readOrWarn<Item>(file: string, diagnostics: Diagnostic[], read: () => Item[]): Item[] {
  try {
    return read();
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
    const message = `This cannot be read (${code}), so it is left out. Check that you can open it.`;
    diagnostics.push(warning("unreadable-file", message, { file }));
    return [];
  }
}

function linkRefused(file: string): Diagnostic {
  return warning("symlink-skipped", "This is a symbolic link, so it is left out. Put a copy in its place.", { file });
}

function readFolder(fs: FileSystem, folder: string): Entry[] {
  try {
    return fs.list(folder);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(systemErrorCode(error) ?? "")) return [];
    throw error;
  }
}
