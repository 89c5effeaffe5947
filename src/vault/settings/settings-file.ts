import { decodeText } from "../../common/decode.ts";
import { systemErrorCode } from "../../common/diagnostic.ts";
import type { FileSystem } from "../../host/file-system.ts";

export type JsonObject = Record<string, unknown>;

/** One of Obsidian's JSON files. Empty if there is no such file, undefined if it is broken. */
export function readSettingsFile(fs: FileSystem, path: string): JsonObject | undefined {
  try {
    const values: unknown = JSON.parse(decodeText(fs.read(path)));
    return isObject(values) ? values : undefined;
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined && !(error instanceof SyntaxError)) throw error;
    return code === "ENOENT" || code === "ENOTDIR" ? {} : undefined;
  }
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
