import Module, { createRequire } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { ModuleFiles } from "../host.ts";

/** A resolve hook that passes a module's version to its relative imports. Node may call it with or without promises. */
const HOOKS = `data:text/javascript,${encodeURIComponent(`export function resolve(specifier, context, next) {
  const version = /\\?coldframe=\\w+$/.exec(context.parentURL ?? "")?.[0];
  const isImport = [...context.conditions].includes("import");
  return next(version && isImport && /^\\.[^?#]*$/.test(specifier) ? specifier + version : specifier, context);
}`)}`;

const loadedHashes = new Map<string, string>();
let hooked: Promise<void> | undefined;

/** Node caches each URL, so the hash goes into the URL. A preview or a second build needs the plugin's current code. */
export async function importFresh({ diskPath, hash, modules }: ModuleFiles): Promise<unknown> {
  if (modules.some((path) => (loadedHashes.get(path) ?? hash) !== hash)) {
    for (const path of modules) delete createRequire(diskPath).cache[path];
    if (modules.length > 1) await (hooked ??= addHooks());
  }
  for (const path of modules) loadedHashes.set(path, hash);
  try {
    return ((await import(`${pathToFileURL(diskPath).href}?coldframe=${hash}`)) as { default: unknown }).default;
  } catch (error) {
    // Node repeats the error of a CommonJS import as an unhandled rejection, which would end the process.
    const ignoreRepeat = (reason: unknown): void => {
      if (reason !== error) throw reason;
    };
    process.on("unhandledRejection", ignoreRepeat);
    await nextTurn();
    process.off("unhandledRejection", ignoreRepeat);
    throw error;
  }
}

async function addHooks(): Promise<void> {
  // `registerHooks` replaces `register` from Node 22.15 on.
  const { registerHooks } = Module as { registerHooks?: (hooks: unknown) => void };
  if (registerHooks) registerHooks(await import(HOOKS));
  else Module.register(HOOKS);
}
