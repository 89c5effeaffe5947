import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { BuildOptions } from "../../build/options.ts";
import { Pipeline } from "../../build/pipeline.ts";
import { findBuildFolders } from "../../build/folders.ts";
import { systemErrorCode, UserError } from "../../common/diagnostic.ts";
import { compareCodePoints } from "../../common/text.ts";
import { nodeHost } from "../../host/node/host.ts";
import { readNote } from "../../vault/note.ts";
import { isHiddenName } from "../../vault/paths.ts";
import { scanVault } from "../../vault/files/scan.ts";

export function topFolders(vault: string): string[] {
  return readdirSync(vault, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !isHiddenName(entry.name))
    .map(({ name }) => name.normalize("NFC"))
    .sort(compareCodePoints);
}

/** Whether the vault was prepared for a publisher that takes only marked notes. */
export function hasMarkedNotes(vault: string): boolean {
  return scanVault(nodeHost.fs, vault, []).files.some(({ kind, diskPath }) => {
    try {
      return kind === "note" && readNote(readFileSync(diskPath)).privacy.marked;
    } catch (error) {
      if (systemErrorCode(error) === undefined) throw error;
      return false;
    }
  });
}

/** The files that the site would hide and a repository would show. `newConfig` is one that is not on disk yet. */
export async function findPrivateFiles(options: BuildOptions, newConfig?: string): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), "coldframe-"));
  try {
    const config = newConfig === undefined ? options.config : join(scratch, "coldframe.yaml");
    if (newConfig !== undefined) writeFileSync(config!, newConfig);
    const { summary, model } = await new Pipeline(nodeHost, findBuildFolders(nodeHost, options), {
      ...options,
      config,
    }).run();
    const restricted = model.visibility.pages().filter(({ isLocked, unlisted }) => isLocked || unlisted);
    return [...summary.withheld(), ...restricted].map(({ path }) => path).sort(compareCodePoints);
  } catch (error) {
    // A vault may be set up before its first note.
    if (error instanceof UserError && error.diagnostics[0]?.code === "vault") return [];
    throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
