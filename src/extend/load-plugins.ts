import { UserError } from "../common/diagnostic.ts";
import type { FileSystem } from "../host/file-system.ts";
import type { Programs } from "../host/host.ts";
import { placeOfLoadError, pluginError } from "./plugin-error.ts";
import type { PluginFile } from "./plugin-files.ts";
import type { Plugin } from "./plugin.ts";

const PARTS = "markdown, fences, filters or outputs";

const packagesWhenLoaded = new Map<string, string>();

/** The plugin's `name` is set to its file, for messages. */
export async function loadPlugin(fs: FileSystem, programs: Programs, source: PluginFile): Promise<Plugin> {
  const { diskPath, file, hash, packagesHash } = source;
  if ((packagesWhenLoaded.get(diskPath + hash) ?? packagesHash) !== packagesHash) {
    const message = "A package that this plugin imports has changed. Restart Coldframe to load it again.";
    throw new UserError(1, { code: "plugin", file, message });
  }
  packagesWhenLoaded.set(diskPath + hash, packagesHash);
  const plugin = await programs.importFresh(source).catch(async (error: unknown) => {
    throw pluginError(source, error, await placeOfLoadError(fs, programs, source, error));
  });
  const fault = faultInShape(plugin);
  if (fault) throw pluginError(source, fault, { diskPath, line: 1 });
  return guarded(plugin as Plugin, source);
}

function faultInShape(plugin: unknown): string | undefined {
  const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
  const isFunction = (value: unknown): boolean => typeof value === "function";
  if (!isObject(plugin)) return `its default export must be an object with ${PARTS}`;
  for (const [key, part] of Object.entries(plugin)) {
    if (key === "name" || part === undefined) continue;
    if (key === "markdown" || key === "outputs") {
      if (!isFunction(part)) return `"${key}" must be a function`;
    } else if (key === "fences" || key === "filters") {
      if (!isObject(part) || !Object.values(part).every(isFunction)) return `"${key}" must be an object of functions`;
    } else return `"${key}" is none of ${PARTS}`;
  }
  const { markdown, filters = {} } = plugin as Plugin;
  const parts = [["markdown", markdown] as const, ...Object.entries(filters)];
  const waiting = parts.find(([, part]) => part?.constructor.name === "AsyncFunction");
  return waiting && `"${waiting[0]}" cannot be async`;
}

/** Wraps the plugin's functions, so that their errors name the plugin's file and line. */
function guarded({ markdown, fences = {}, filters = {}, outputs }: Plugin, source: PluginFile): Plugin {
  const fail = (error: unknown): never => {
    throw pluginError(source, error);
  };
  const guard =
    <Args extends unknown[], Result>(part: (...args: Args) => Result) =>
    (...args: Args): Result => {
      try {
        const result = part(...args);
        return result instanceof Promise ? (result.catch(fail) as Result) : result;
      } catch (error) {
        return fail(error);
      }
    };
  return {
    name: source.file,
    markdown: markdown && guard(markdown),
    fences: Object.fromEntries(Object.entries(fences).map(([name, render]) => [name.toLowerCase(), guard(render)])),
    filters: Object.fromEntries(Object.entries(filters).map(([name, filter]) => [name, guard(filter)])),
    outputs: outputs && guard(outputs),
  };
}
