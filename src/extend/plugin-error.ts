import { decodeUtf8 } from "#bytes";
import { dirname, posix, relative } from "#path";
import { UserError } from "../common/diagnostic.ts";
import type { FileSystem } from "../host/file-system.ts";
import type { Programs } from "../host/host.ts";
import type { PluginFile } from "./plugin-files.ts";

interface Place {
  diskPath: string;
  line: number;
}

/** Where an error was thrown, if it passed through the plugin or a file that it imports. */
export function placeIn({ modules, urls }: PluginFile, error: unknown): Place | undefined {
  for (const frame of error instanceof Error ? (error.stack ?? "").split("\n") : []) {
    const diskPath = modules.find((path, at) => frame.includes(urls[at]!) || frame.includes(path));
    const line = /:(\d+)(?::\d+\)?)?$/.exec(frame)?.[1];
    if (diskPath && line) return { diskPath, line: Number(line) };
  }
  return undefined;
}

/** The file and line of an error that was thrown while loading a plugin. */
export async function placeOfLoadError(
  fs: FileSystem,
  programs: Programs,
  source: PluginFile,
  error: unknown,
): Promise<Place | undefined> {
  const thrownAt = placeIn(source, error);
  if (thrownAt) return thrownAt;
  // Node's message first names what is missing: a package such as 'left-pad', or a file's whole path.
  const missing = /^Cannot find \w+ '(?:[^']*[/\\])?([^']+)'/.exec(error instanceof Error ? error.message : "")?.[1];
  for (const diskPath of source.modules.filter((path) => /\.m?js$/.test(path) && fs.exists(path))) {
    const input = decodeUtf8(fs.read(diskPath));
    const line = missing
      ? input.split("\n").findIndex((text) => text.includes(`${missing}"`) || text.includes(`${missing}'`)) + 1
      : await programs.lineOfSyntaxError(input);
    if (line > 0) return { diskPath, line };
  }
  return undefined;
}

export function pluginError(source: PluginFile, error: unknown, place = placeIn(source, error)): UserError {
  const reason = (error instanceof Error ? error.message : String(error)).replace(/ imported from .*|\.$/s, "");
  const way = place && relative(dirname(source.diskPath), place.diskPath).replaceAll("\\", "/");
  return new UserError(1, {
    code: "plugin",
    file: way ? posix.join(posix.dirname(source.file), way) : source.file,
    line: place?.line,
    message: `This plugin is broken: ${reason}. Correct it, or remove it from "plugins".`,
  });
}
