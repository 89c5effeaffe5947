import { CORE_SCHEMA, load, mergeTag, YAMLException } from "js-yaml";
import * as toml from "smol-toml";
import { UserError } from "../common/diagnostic.ts";
import { countNewlines } from "../common/text.ts";
import type { CustomText } from "../vault/files/custom-files.ts";
import { extensionOf } from "../vault/paths.ts";
import { parseCsv } from "./csv.ts";

const MAX_ALIASES = 20;

/** `shop/prices.csv` is `data.shop.prices`. */
export function parseData(files: CustomText[]): Record<string, unknown> {
  const data = Object.create(null) as Record<string, unknown>;
  const folders = new Set<unknown>([data]);
  for (const file of files) {
    const names = file.name.replace(/\.\w+$/, "").split("/");
    const last = names.pop()!;
    let folder = data;
    for (const name of names) {
      if (!(name in folder)) folders.add((folder[name] = Object.create(null)));
      folder = folder[name] as Record<string, unknown>;
      if (!folders.has(folder)) break;
    }
    if (!folders.has(folder) || last in folder)
      throw broken(file, undefined, "another data file or folder has its name");
    folder[last] = freeze(parseFile(file));
  }
  return data;
}

/** All pages share these objects, so no template may change them. */
function freeze(value: unknown): unknown {
  if (typeof value === "object" && value && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

function parseFile(file: CustomText): unknown {
  const { source } = file;
  const extension = extensionOf(file.name);
  if (extension === "csv" || extension === "tsv") return parseCsv(source, (line, reason) => broken(file, line, reason));
  if ((extension === "json" ? source : source.replace(/^\s*#.*/gm, "")).trim() === "") return null;
  try {
    if (extension === "json") return JSON.parse(source);
    if (extension !== "toml") return load(source, { schema: CORE_SCHEMA.withTags(mergeTag), maxAliases: MAX_ALIASES });
    // A round trip through JSON turns TOML's dates into text, as in the other formats.
    return JSON.parse(JSON.stringify(toml.parse(source)));
  } catch (error) {
    if (error instanceof YAMLException) throw broken(file, (error.mark?.line ?? 0) + 1, error.reason);
    const { message, line } = error as Error & { line?: number };
    throw broken(
      file,
      line ?? lineOfJsonError(source, message),
      message
        .split("\n")[0]!
        .replace(/,? (?:\.\.\.)?".*|in JSON.*/s, "")
        .trim(),
    );
  }
}

/** V8 gives a position for only some errors. For the rest, find the shortest prefix of the text with the same error. */
function lineOfJsonError(source: string, message: string): number {
  const position = /position (\d+)/.exec(message)?.[1];
  let [low, high] = [0, source.length];
  while (position === undefined && low < high) {
    const middle = (low + high) >> 1;
    try {
      JSON.parse(source.slice(0, middle + 1));
      low = middle + 1;
    } catch (error) {
      if ((error as Error).message.startsWith("Unexpected token")) high = middle;
      else low = middle + 1;
    }
  }
  return countNewlines(source, 0, Math.min(Number(position ?? low), source.trimEnd().length)) + 1;
}

function broken({ file }: CustomText, line: number | undefined, reason: string): UserError {
  return new UserError(1, {
    code: "data",
    file,
    line,
    message: `This data file cannot be read: ${reason}. Correct it, or remove it.`,
  });
}
