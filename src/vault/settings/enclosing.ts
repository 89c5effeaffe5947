import { dirname } from "#path";
import { toVaultPath, type VaultPath } from "../paths.ts";

interface EnclosingFolder {
  /** Absolute. */
  folder: string;
  /** The path from the vault to this folder, such as `../../`. */
  up: string;
  /** The path from this folder to the vault. */
  down: VaultPath;
}

/** Every folder above the vault, nearest first. The vault may be only a part of what Obsidian opens. */
export function enclosingFolders(vault: string): EnclosingFolder[] {
  const found: EnclosingFolder[] = [];
  for (let folder = vault; dirname(folder) !== folder;) {
    folder = dirname(folder);
    found.push({ folder, up: "../".repeat(found.length + 1), down: toVaultPath(vault.slice(folder.length)) });
  }
  return found;
}
