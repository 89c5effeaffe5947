import { join } from "#path";
import type { ConfigAbove } from "../../config/above.ts";
import { CONFIG_NAMES } from "../../config/find.ts";
import { loadConfig, type LoadedConfig } from "../../config/load.ts";
import type { Host } from "../../host/host.ts";
import { enclosingFolders } from "./enclosing.ts";
import { rebasePattern } from "../files/rebase-pattern.ts";
import { restrictSecretDefaults } from "../privacy/secret-defaults.ts";
import { refuseOffloaded } from "../files/sync-warnings.ts";

/** The settings of a vault, with the restrictions of every config file in a folder above it. */
export async function loadVaultConfig(
  host: Host,
  vault: string,
  flags: Parameters<typeof loadConfig>[2],
): Promise<LoadedConfig> {
  const above: ConfigAbove[] = [];
  for (const name of CONFIG_NAMES) refuseOffloaded(host.fs, vault, name);
  for (const { folder, up, down } of enclosingFolders(vault)) {
    for (const name of CONFIG_NAMES) {
      refuseOffloaded(host.fs, vault, up + name);
      const path = join(folder, name);
      if (host.fs.exists(path)) above.push({ path, rebase: (pattern) => rebasePattern(pattern, down) });
    }
  }
  const loaded = await loadConfig(host, vault, flags, above);
  for (const holder of [loaded.config, loaded.overruled]) {
    if (holder) holder.defaults = restrictSecretDefaults(holder.defaults, loaded.config.secrets);
  }
  return loaded;
}
