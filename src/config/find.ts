import { join } from "#path";
import { systemErrorCode, UserError } from "../common/diagnostic.ts";
import { nearestName } from "../common/nearest.ts";
import type { Entry, FileSystem } from "../host/file-system.ts";

export const CONFIG_NAMES = ["coldframe.yaml", "coldframe.yml"];
/** `coldframe.yaml.txt`, `.coldframe.yml`, `coldframe (1).yaml`, `coldframe.config.json`, but not a note or a picture. */
const NEAR_MISS =
  /^[._]?cold[-_ ]?frame(?:rc|[-_. ]config| \(?\d+\)?| copy)?(?:\.ya?ml.*|\.(?:json|toml|txt|conf|cfg|ini))$/i;
/** What sync services and file managers call a second version. OneDrive adds the computer's name. */
const COPY =
  /^coldframe(?:.*conflict.*|(?: -)? copy(?: \(?\d+\)?)?|-(?:desktop|laptop)-[a-z\d]{7,8}(?:-\d+)?|-.*(?:macbook|imac\b).*)\.ya?ml$/i;
const BACKUP = /(?:~|\.(?:bak|backup|old|orig|example|sample|tmp))$/i;
const EDITOR_SWAP_FILE = /\.(?:sw[a-p]|un~)$/;

/**
 * Finds the vault's config file. A nearly right name stops the command, because that file's `exclude` would be ignored.
 * `chosen` is the file that `--config` names, which may have any name.
 */
export function findVaultConfig(fs: FileSystem, vault: string, chosen?: string): string | undefined {
  const names = listFiles(fs, vault);
  const found = CONFIG_NAMES.filter((name) => names.includes(name));
  const misplaced = listFiles(fs, join(vault, ".coldframe")).filter((name) =>
    /^(coldframe|config)\.ya?ml$/i.test(name),
  );
  const problems = names
    .filter((name) => isNearMiss(name) && !(found.length > 0 && BACKUP.test(name)))
    .concat(misplaced.map((name) => `.coldframe/${name}`))
    .filter((name) => join(vault, name) !== chosen)
    .map((file) => ({
      code: "config-name",
      file,
      message:
        found.length > 0 && COPY.test(file)
          ? `"${file}" looks like a copy of Coldframe's settings, and may keep more private than they do. Move what you need into "${found[0]}", and delete the copy.`
          : `"${file}" looks like Coldframe's settings, but only "coldframe.yaml" at the top of the vault is read. Rename it to that, or remove it.`,
    }));
  if (found.length > 1) {
    const message =
      'The vault has both "coldframe.yaml" and "coldframe.yml". Put all settings in one and remove the other.';
    problems.push({ code: "config-name", file: "coldframe.yml", message });
  }
  if (problems.length > 0) throw new UserError(2, ...problems);
  return found[0] && join(vault, found[0]);
}

function isNearMiss(name: string): boolean {
  if (CONFIG_NAMES.includes(name) || EDITOR_SWAP_FILE.test(name)) return false;
  if (NEAR_MISS.test(name) || COPY.test(name)) return true;
  // "Coldframe.md" and "coldframe.html" are two letters from "coldframe.yml", so the stem and the ending are judged apart.
  const [, stem = "", ending = ""] = /^(.{7,12})[.,]([a-z]{2,5})\s*$/i.exec(name) ?? [];
  const isYaml = nearestName(ending, ["yaml", "yml"], 1) !== undefined && /y/i.test(ending);
  return isYaml && nearestName(stem, ["coldframe"], 2) !== undefined;
}

function listFiles(fs: FileSystem, folder: string): string[] {
  let entries: Entry[];
  try {
    entries = fs.list(folder);
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
    if (code === "ENOENT" || code === "ENOTDIR") return [];
    const message = `The folder "${folder}" cannot be read (${code}). Check that you have permission to open it.`;
    throw new UserError(2, { code: "config-unreadable", message });
  }
  return entries.filter((entry) => !entry.isDirectory()).map((entry) => entry.name);
}
