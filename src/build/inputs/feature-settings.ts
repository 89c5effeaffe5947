import { join } from "#path";
import { decodeText } from "../../common/decode.ts";
import { systemErrorCode, type Diagnostic } from "../../common/diagnostic.ts";
import { foldName } from "../../common/text.ts";
import type { LoadedConfig } from "../../config/config.ts";
import type { SettingsSource } from "../../features/feature.ts";
import type { FileSystem } from "../../host/file-system.ts";
import type { VaultFile } from "../../vault/files/scan.ts";
import { FEATURES } from "../features.ts";
import { contains } from "../folders.ts";

/** Each feature's settings, by the feature's name. */
export type FeatureSettings = Record<string, unknown>;

export function readFeatureSettings(
  fs: FileSystem,
  vault: string,
  files: VaultFile[],
  { config, lineOf }: LoadedConfig,
  diagnostics: Diagnostic[],
): FeatureSettings {
  const source: SettingsSource = {
    config,
    lineOf,
    readText: (path) => readText(fs, vault, files, path),
    report: (diagnostic) => diagnostics.push(diagnostic),
  };
  return Object.fromEntries(FEATURES.map((feature) => [feature.name, feature.readSettings?.(source)]));
}

function readText(
  fs: FileSystem,
  vault: string,
  files: VaultFile[],
  path: string,
): ReturnType<SettingsSource["readText"]> {
  const folded = foldName(path);
  // The file may lie in a folder that the scan skips, such as `.obsidian`.
  const diskPath = files.find((file) => file.path.toLowerCase() === folded)?.diskPath ?? join(vault, path);
  try {
    const isFile = fs.exists(diskPath) && fs.stat(diskPath).isFile();
    if (!isFile || !contains(vault, fs.realPath(diskPath))) return undefined;
    return { text: decodeText(fs.read(diskPath)) };
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
    return { error: code };
  }
}
