import { decodeUtf8 } from "#bytes";
import { dirname, relative, resolve } from "#path";
import { UserError } from "../common/diagnostic.ts";
import { contentHash } from "../common/hash.ts";
import type { LoadedConfig } from "../config/config.ts";
import type { FileSystem } from "../host/file-system.ts";
import type { ModuleFiles, Programs } from "../host/host.ts";

const IMPORT = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
const REQUIRED_ENDINGS = ["", ".js", ".json", "/index.js"];

/** A plugin's module, before it is loaded. */
export interface PluginFile extends ModuleFiles {
  /** The path that messages show. */
  file: string;
  /** A hash of the manifests of the packages that the plugin imports. */
  packagesHash: string;
  /** How a stack trace names each of the modules. */
  urls: string[];
}

/** A path is relative to the config file's folder. Any other name is a package that is installed there. */
export function findPlugins(
  fs: FileSystem,
  programs: Programs,
  { config, folder, lineOf }: LoadedConfig,
  vault: string,
): PluginFile[] {
  const base = dirname(folder);
  return config.plugins.map((name, index) => {
    const diskPath = isFile(fs, resolve(base, name))
      ? fs.realPath(resolve(base, name))
      : programs.findEntry(name, base);
    if (!diskPath) {
      const message = `There is no plugin "${name}". Write its path from the config file's folder, or install the package there.`;
      throw new UserError(1, { code: "plugin", ...lineOf("plugins", index), message });
    }
    return {
      diskPath,
      file: relative(vault, diskPath).replaceAll("\\", "/"),
      ...followImports(fs, programs, diskPath),
    };
  });
}

/** The files that a command line names, such as the script in `python3 draw.py`. */
export function filesOfCommand(fs: FileSystem, run: string, folder: string): string[] {
  const words = Array.from(run.matchAll(/"([^"]+)"|'([^']+)'|(>+\s*)?([^\s"'|&;<>=]+)/g));
  return words
    .flatMap(([, double, single, written, bare]) => (written ? [] : resolve(folder, (double ?? single ?? bare)!)))
    .filter((path) => isFile(fs, path));
}

function followImports(fs: FileSystem, programs: Programs, entry: string): Omit<PluginFile, "diskPath" | "file"> {
  const modules = new Set([entry]);
  const sources: string[] = [];
  const manifests: string[] = [];
  for (const file of modules) {
    const source = isFile(fs, file) ? decodeUtf8(fs.read(file)) : "";
    sources.push(source);
    for (const [, name = ""] of file.endsWith(".json") ? [] : source.matchAll(IMPORT)) {
      const path = resolve(dirname(file), name);
      const manifest = name.startsWith(".") ? undefined : programs.findManifest(name, dirname(file));
      if (manifest) manifests.push(decodeUtf8(fs.read(manifest)));
      else if (name.startsWith("."))
        modules.add(REQUIRED_ENDINGS.map((end) => path + end).find((file) => isFile(fs, file)) ?? path);
    }
  }
  return {
    hash: contentHash(JSON.stringify(sources)),
    packagesHash: contentHash(manifests.join()),
    modules: [...modules],
    urls: Array.from(modules, programs.urlOf),
  };
}

function isFile(fs: FileSystem, path: string): boolean {
  return fs.exists(path) && fs.stat(path).isFile();
}
