import { join } from "#path";
import { UserError } from "../common/diagnostic.ts";
import type { Host } from "../host/host.ts";
import { runHook } from "./inputs/extensions.ts";
import { inputsCacheKey } from "./inputs/inputs.ts";
import { isLocked } from "./write/lock.ts";
import { Manifest, type Outcome } from "./write/manifest.ts";
import type { BuildOptions } from "./options.ts";
import { OutFolder } from "./write/out-folder.ts";
import { Pipeline } from "./pipeline.ts";
import { planAndWrite } from "./plan-and-write.ts";
import { findBuildFolders, type BuildFolders } from "./folders.ts";
import type { Session } from "./session.ts";

interface BuiltSite extends Outcome {
  folders: BuildFolders;
  /** How many files were compiled, and not found in the cache. */
  compiledCount: number;
}

/** Throws a `UserError` for a mistake that stops it. */
export async function buildSite(host: Host, options: BuildOptions): Promise<BuiltSite> {
  const folders = findBuildFolders(host, options);
  const pipeline = new Pipeline(host, folders, options);
  const inputs = await pipeline.reader.read();
  const manifest = new Manifest(pipeline.cache, folders.out);
  pipeline.cache.tidy();

  const inputsKey = inputsCacheKey(inputs);

  // A site is a function of its inputs. If they are unchanged and nobody touched the output, there is nothing to do.
  const { last } = manifest;
  if (last && last.inputsKey === (await inputsKey) && pipeline.hashes.confirm(last.recent, inputs.files)) {
    const folder = new OutFolder(host.fs, folders.out);
    if (!isLocked(host.fs, folders.out) && manifest.isIntact((path) => folder.stamp(path))) {
      if (options.allowCommands) await runHook(host, "after", inputs.loaded, folders);
      return {
        report: { ...last.report, rendered: 0, written: 0, removed: 0 },
        tally: last.tally,
        folders,
        compiledCount: 0,
      };
    }
  }
  const { report, tally } = await planAndWrite(pipeline, inputs, inputsKey, manifest, folders, options);
  return { report, tally, folders, compiledCount: pipeline.compiledCount };
}

export interface SiteFile {
  path: string;
  size: number;
  /** Throws unless the file is still as this build left it. */
  read(): Uint8Array;
}

export interface SiteWithFiles extends Outcome {
  folders: BuildFolders;
  session: Session;
  files: SiteFile[];
}

/** Builds the site and lists its files. Other files in the output folder, and later writes to it, are left out. */
export async function buildSiteFiles(host: Host, options: BuildOptions): Promise<SiteWithFiles> {
  const folders = findBuildFolders(host, options);
  const pipeline = new Pipeline(host, folders, options);
  const inputs = await pipeline.reader.read();
  const manifest = new Manifest(pipeline.cache, folders.out);
  const { paths, ...built } = await planAndWrite(pipeline, inputs, inputsCacheKey(inputs), manifest, folders, options);
  await built.session.loadAll();
  const folder = new OutFolder(host.fs, folders.out);
  // Changes that the config's `after` command made to a file are meant to be published.
  const isAdjusted = options.allowCommands && inputs.loaded.config.commands.after.length > 0;
  for (const path of isAdjusted ? manifest.stamps.keys() : []) manifest.stamps.set(path, folder.stamp(path));
  const files = paths.map((path) => ({
    path,
    size: folder.stat(path)?.size ?? 0,
    read(): Uint8Array {
      const bytes = host.fs.read(join(folders.out, path));
      if (folder.stamp(path) === manifest.stamps.get(path)) return bytes;
      const message = `Something else changed "${path}" in "${folders.out}" just now. Try again, or give --out a folder of its own.`;
      throw new UserError(1, { code: "out", message });
    },
  }));
  return { ...built, folders, files };
}
