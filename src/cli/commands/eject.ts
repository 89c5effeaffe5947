import { constants, copyFileSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { findVault } from "../../build/folders.ts";
import { UserError } from "../../common/diagnostic.ts";
import { nearestName } from "../../common/nearest.ts";
import { loadConfig } from "../../config/load.ts";
import { nodeHost } from "../../host/node/host.ts";
import { packagePath } from "../../host/node/package.ts";
import { finish, type SharedFlags } from "../outcome.ts";
import { shortPath } from "../terminal.ts";

/** Lists the theme's files or, given a name, copies that one into `.coldframe/`. */
export async function runEject(flags: SharedFlags & { file?: string }): Promise<number> {
  const { folder } = await loadConfig(nodeHost, findVault(nodeHost, flags.vault), flags);
  const files = ["templates", "styles"].flatMap((kind) =>
    nodeHost.assets.list(`dist/eject/${kind}`).map((name) => ({ name, path: `${kind}/${name}` })),
  );
  const report = {
    pages: 0,
    rendered: 0,
    written: 0,
    removed: 0,
    diagnostics: [],
    files: files.map(({ path }) => path),
  };
  if (flags.file === undefined) {
    const lines = files.map(({ path }) => `  ${path}${existsSync(join(folder, path)) ? "  (you have a copy)" : ""}`);
    return finish(
      report,
      ["The theme's files:", ...lines, "", "Copy one for editing with: coldframe theme eject note.njk"],
      flags,
    );
  }

  const typed = flags.file.replaceAll("\\", "/");
  const file = files.find(({ name, path }) => [name, path, name.replace(/\.njk$/, "")].includes(typed));
  if (!file) {
    const nearest = nearestName(
      typed,
      files.map(({ name }) => name),
      Infinity,
    );
    throw new UserError(2, {
      code: "usage",
      message: `The theme has no file "${typed}". Did you mean "${nearest}"? "coldframe theme eject" lists them.`,
    });
  }
  const target = join(folder, file.path);
  if (existsSync(target)) {
    throw new UserError(1, {
      code: "exists",
      message: `"${shortPath(target)}" exists already, and stays as it is. Move it away to get the theme's again.`,
    });
  }
  mkdirSync(dirname(target), { recursive: true });
  copyFileSync(packagePath("dist/eject", file.path), target, constants.COPYFILE_EXCL);
  return finish({ ...report, written: 1 }, [`Copied to ${shortPath(target)}. Edit it there.`], flags);
}
