import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { DiskVault } from "../support/vault.ts";

const COMMAND = fileURLToPath(new URL("../../dist/coldframe.js", import.meta.url));

/** Runs the built command beside the vault, with a user's cache folder of its own. */
export function run(site: DiskVault, words: string[], { cwd = site.root, env = {} } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, XDG_CACHE_HOME: join(site.root, "user-cache"), ...env },
  });
  return { status, stdout, stderr };
}
