import { dirname } from "#path";
import { UserError, warning, type Diagnostic } from "../../common/diagnostic.ts";
import { contentHash, hashFile } from "../../common/hash.ts";
import { escapeHtml } from "../../common/html.ts";
import type { Config, LoadedConfig } from "../../config/config.ts";
import { filesOfCommand, findPlugins, type PluginFile } from "../../extend/plugin-files.ts";
import type { FenceRenderer, Plugin } from "../../extend/plugin.ts";
import { CommandFailure, type Host, type Programs } from "../../host/host.ts";
import { CacheFolder } from "../cache/cache-folder.ts";
import type { CompiledFile } from "../compile/compiled-file.ts";
import type { BuildOptions } from "../options.ts";
import type { BuildFolders } from "../folders.ts";

const FENCE_SECONDS = 30;
const KEPT_FENCE_RESULTS = 5000;

/** The code that the config names, as plain data, so that each thread can load it. */
export interface Extensions {
  plugins: PluginFile[];
  fences: Config["commands"]["fences"];
  /** By language: the files that the command names, and a key over their content. */
  scripts: Record<string, { files: string[]; key: string }>;
  folder: string;
  cache: string;
  clean: boolean;
}

/** Without `--allow-commands` there are none, so that building someone else's vault runs nothing. */
export function findExtensions(
  host: Host,
  loaded: LoadedConfig,
  folders: BuildFolders,
  options: BuildOptions,
  diagnostics: Diagnostic[],
): Extensions | undefined {
  const { plugins, commands } = loaded.config;
  const compiles = plugins.length > 0 || Object.keys(commands.fences).length > 0;
  if (!options.allowCommands && (compiles || commands.before.length + commands.after.length > 0)) {
    const message =
      "The config names commands or plugins, which were not run. If you trust them, add --allow-commands.";
    diagnostics.push(
      warning("commands-not-allowed", message, loaded.lineOf(plugins.length > 0 ? "plugins" : "commands")),
    );
  }
  if (!options.allowCommands || !compiles) return undefined;
  const programs = programsOf(host);
  const folder = dirname(loaded.folder);
  const scripts: Extensions["scripts"] = {};
  for (const [language, { run }] of Object.entries(commands.fences)) {
    if (!run) {
      const message = `The fence "${language}" has no command. Add "run:" with the line to run.`;
      throw new UserError(2, { code: "config", ...loaded.lineOf("commands", "fences", language), message });
    }
    const files = filesOfCommand(host.fs, run, folder);
    scripts[language] = { files, key: files.map((file) => hashFile(host.fs, file)).join() };
  }
  return {
    plugins: findPlugins(host.fs, programs, loaded, folders.vault),
    fences: commands.fences,
    scripts,
    folder,
    cache: folders.cache,
    clean: options.clean ?? false,
  };
}

function programsOf({ programs }: Host): Programs {
  if (programs) return programs;
  const message =
    "The config names commands or plugins, which cannot run here. Remove them, or build with the coldframe command.";
  throw new UserError(2, { code: "config", message });
}

/** The key holds no path, so that the cache still works after the vault has moved. */
export function extensionsCacheKey(extensions: Extensions | undefined): string {
  if (!extensions) return "";
  const { plugins, fences, scripts } = extensions;
  const scriptKeys = Object.values(scripts).map(({ key }) => key);
  return JSON.stringify([plugins.map(({ hash, packagesHash }) => hash + packagesHash), fences, scriptKeys]);
}

/** The files that the cache key covers. They may lie outside the vault. */
export function filesOfExtensions({ plugins, scripts }: Extensions): string[] {
  return [...plugins.flatMap(({ modules }) => modules), ...Object.values(scripts).flatMap(({ files }) => files)];
}

/** Loads the plugins. The config's fence commands come first, wrapped as a built-in plugin. */
export async function loadExtensions(host: Host, extensions: Extensions | undefined): Promise<Plugin[]> {
  if (!extensions) return [];
  const { loadPlugin } = await import("../../extend/load-plugins.ts");
  const plugins = [fenceCommands(host, extensions)];
  for (const file of extensions.plugins) plugins.push(await loadPlugin(host.fs, programsOf(host), file));
  return plugins;
}

function fenceCommands(host: Host, { fences, scripts, folder, cache: cacheFolder, clean }: Extensions): Plugin {
  let cache: CacheFolder | undefined;
  const renderers = Object.entries(fences).map(
    ([language, { run, show, output, timeout }]): [string, FenceRenderer] => [
      language.toLowerCase(),
      async (input) => {
        const name = `fence-${contentHash(`${run}\0${scripts[language]!.key}\0${input}`)}.json`;
        let printed = (cache ??= new CacheFolder(host, cacheFolder, clean)).read<string>(name);
        if (printed === undefined) {
          printed = await programsOf(host).runCommand({
            run: run!,
            folder,
            seconds: timeout ?? FENCE_SECONDS,
            input: `${input}\n`,
          });
          cache.write(name, JSON.stringify(printed));
        }
        const isMarkup = output === "html" || (output === "auto" && printed.trimStart().startsWith("<"));
        return {
          html: isMarkup ? printed : `<pre><code>${escapeHtml(printed.trimEnd())}</code></pre>`,
          keepSource: show === "below",
        };
      },
    ],
  );
  return { fences: Object.fromEntries(renderers) };
}

/** A failed command changes the note's hash, so that its page is rendered again once the command works. */
export function markFailedCommands(compiled: CompiledFile): CompiledFile {
  const { note } = compiled;
  const failures = note?.body.problems.filter(({ code }) => code === "command") ?? [];
  if (!note || failures.length === 0) return compiled;
  return { ...compiled, note: { ...note, hash: contentHash(note.hash + JSON.stringify(failures)) } };
}

export function pruneFenceResults(cache: CacheFolder): void {
  cache.keepNewest("fence-", KEPT_FENCE_RESULTS);
}

/** Runs the config's `before` or `after` commands, in order, until one fails. */
export async function runHook(
  host: Host,
  hook: "before" | "after",
  { config, folder, lineOf }: LoadedConfig,
  { vault, out }: BuildFolders,
): Promise<void> {
  for (const [index, run] of config.commands[hook].entries()) {
    try {
      await programsOf(host).runCommand({
        run,
        folder: dirname(folder),
        seconds: config.commands.timeout,
        env: { COLDFRAME_VAULT: vault, COLDFRAME_OUT: out },
      });
    } catch (error) {
      if (!(error instanceof CommandFailure)) throw error;
      throw new UserError(1, { code: "command", ...lineOf("commands", hook, index), message: error.message });
    }
  }
}
