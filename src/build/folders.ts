import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "#path";
import { UserError } from "../common/diagnostic.ts";
import { contentHash } from "../common/hash.ts";
import type { Host } from "../host/host.ts";
import { OUTPUT_RECORD } from "../vault/files/symlinks.ts";
import type { BuildOptions } from "./options.ts";

/** Absolute, with symbolic links resolved. */
export interface BuildFolders {
  vault: string;
  out: string;
  cache: string;
}

/** Works out the three folders of a build, and refuses those that would put the vault or a private note at risk. */
export function findBuildFolders(host: Host, options: BuildOptions): BuildFolders {
  const vault = findVault(host, options.vault);
  const defaultOut = contains(vault, realPath(host, "_site")) ? join(vault, ".coldframe", "site") : "_site";
  const out = realPath(host, options.out ?? defaultOut);
  const siteName = contentHash(
    JSON.stringify([vault, options.config && resolve(host.workingFolder(), options.config), options.audience]),
  );
  const cache = realPath(host, options.cacheDir ?? join(host.cacheFolder(), "coldframe", siteName));

  if (host.fs.exists(out) && !host.fs.stat(out).isDirectory())
    refuse("out", `"${out}" is a file. Give --out a folder.`);
  if (contains(out, vault)) {
    refuse(
      "out",
      `The output folder "${out}" ${out === vault ? "is" : "contains"} the vault. Give --out a folder of its own.`,
    );
  }
  if (contains(vault, out) && holdsVaultFiles(host, vault, out)) {
    refuse(
      "out",
      `The output folder "${out}" holds files of the vault, which the site could overwrite. Give --out a new folder.`,
    );
  }
  if (contains(out, cache)) {
    refuse(
      "cache-dir",
      `The cache "${cache}" would be published with the site. Give --cache-dir a folder outside "${out}".`,
    );
  }
  return { vault, out, cache };
}

export function findVault(host: Host, typed = "."): string {
  const vault = realPath(host, typed);
  if (!host.fs.exists(vault))
    refuse("vault", `There is no folder "${typed}". Name the folder that Obsidian opens as your vault.`);
  if (!host.fs.stat(vault).isDirectory())
    refuse("vault", `"${typed}" is a file. Name the folder that Obsidian opens as your vault.`);
  return vault;
}

export function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function holdsVaultFiles(host: Host, vault: string, out: string): boolean {
  if (
    /^\.(?:obsidian|git|coldframe$|coldframe[/\\](?:templates|macros|styles|scripts|static|data)\b)/.test(
      relative(vault, out),
    )
  )
    return true;
  if (!host.fs.exists(out) || host.fs.exists(join(out, OUTPUT_RECORD))) return false;
  return host.fs.list(out).some(({ name }) => !name.startsWith(".") && name !== "CNAME");
}

/** Resolves symbolic links, even in a path that doesn't exist yet. */
function realPath(host: Host, typed: string): string {
  const path = resolve(host.workingFolder(), typed);
  return host.fs.exists(path) || dirname(path) === path
    ? host.fs.realPath(path)
    : join(realPath(host, dirname(path)), basename(path));
}

function refuse(code: string, message: string): never {
  throw new UserError(2, { code, message });
}
