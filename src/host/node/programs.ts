import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Programs } from "../host.ts";

export const nodePrograms: Programs = {
  runCommand: async (command) => (await import("./run-command.ts")).runCommand(command),
  importFresh: async (module) => (await import("./fresh-import.ts")).importFresh(module),
  findManifest,
  findEntry,
  urlOf: (path) => pathToFileURL(path).href,
  lineOfSyntaxError,
};

function findManifest(specifier: string, from: string): string | undefined {
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0];
  if (!name || isBuiltin(specifier)) return undefined;
  const folders = createRequire(join(from, "plugin.js")).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name, "package.json")).find(existsSync);
}

function findEntry(name: string, from: string): string | undefined {
  const manifest = /^[@\w]/.test(name) ? findManifest(name, from) : undefined;
  if (!manifest) return undefined;
  try {
    return createRequire(join(from, "plugin.js")).resolve(name);
  } catch {
    // `require` finds no entry in a package that exports for `import` alone.
    const { exports } = JSON.parse(readFileSync(manifest, "utf8")) as { exports?: Record<string, unknown> };
    let entry: unknown = exports?.["."] ?? exports;
    while (typeof entry === "object" && entry) entry = Reflect.get(entry, "import") ?? Reflect.get(entry, "default");
    return typeof entry === "string" ? realpathSync(resolve(dirname(manifest), entry)) : undefined;
  }
}

/** Node prints the line of a syntax error only to standard error, so a child process checks the module. */
async function lineOfSyntaxError(input: string): Promise<number> {
  const { spawnSync } = await import("node:child_process");
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "--check"], { input, encoding: "utf8" });
  return Number(/\[stdin\]:(\d+)/.exec(stderr)?.[1] ?? 0);
}
