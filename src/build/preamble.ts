import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../common/decode.ts";
import { systemErrorCode, warning, type Diagnostic } from "../common/diagnostic.ts";
import { foldName } from "../common/text.ts";
import type { LoadedConfig } from "../config/config.ts";
import { toVaultPath } from "../vault/paths.ts";
import type { VaultFile } from "../vault/scan.ts";
import { contains } from "./places.ts";

export interface Preamble {
  path: string;
  tex: string;
}

/** The TeX that every formula can rely on. It is read, and never published. */
export function readPreamble(
  vault: string,
  files: VaultFile[],
  loaded: LoadedConfig,
  diagnostics: Diagnostic[],
): Preamble {
  const configured = loaded.config.math.preamble;
  const path = toVaultPath(configured ?? "preamble.sty");
  const folded = foldName(path);
  // It may lie in a folder that the scan skips, such as `.obsidian`.
  const diskPath = files.find((file) => file.path.toLowerCase() === folded)?.diskPath ?? join(vault, path);
  try {
    if (existsSync(diskPath) && statSync(diskPath).isFile() && contains(vault, realpathSync.native(diskPath))) {
      return { path, tex: decodeText(readFileSync(diskPath)) };
    }
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
    const message = `The preamble cannot be read (${code}), so formulas go without its definitions. Check that you can open it.`;
    diagnostics.push(warning("preamble", message, { file: path }));
    return { path, tex: "" };
  }
  if (configured !== undefined) {
    const message = `The preamble "${configured}" is not in the vault. Write its path from the vault's folder.`;
    diagnostics.push(warning("preamble", message, loaded.lineOf("math", "preamble")));
  }
  return { path, tex: "" };
}
