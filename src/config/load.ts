import { basename, dirname, join, resolve } from "node:path";
import { type Diagnostic, UserError } from "../common/diagnostic.ts";
import { BASE_URL_FORM, normalizeBaseUrl } from "./base-url.ts";
import { type ConfigPlace, type LoadedConfig, withDefaults } from "./config.ts";
import { findVaultConfig } from "./find.ts";
import type { ConfigFile } from "./read.ts";

export type { Config, LoadedConfig } from "./config.ts";

/** Not `audience`, which reveals secrets. */
const SECRET_KINDS = ["callouts", "headings", "tags"] as const;

/** The settings for one run: a flag beats the config file, which beats the default. */
export async function loadConfig(vault: string, flags: { config?: string; baseUrl?: string }): Promise<LoadedConfig> {
  const root = resolve(vault);
  const chosen = flags.config === undefined ? undefined : resolve(flags.config);
  const ownFiles = [...new Set([chosen, findVaultConfig(root, chosen)])].filter((path) => path !== undefined);
  const { files, problems } = await readAll(ownFiles, root);

  const baseUrl = flags.baseUrl ? normalizeBaseUrl(flags.baseUrl) : undefined;
  if (flags.baseUrl && !baseUrl) {
    problems.push({ severity: "error", code: "config-value", message: `--base-url must be ${BASE_URL_FORM}.` });
  }
  if (problems.length > 0) throw new UserError(2, ...problems);

  const config = { ...(files[0]?.config ?? withDefaults({})) };
  config.title ||= basename(root).normalize("NFC") || "Notes";
  if (flags.baseUrl !== undefined) config.baseUrl = baseUrl;
  // Another config file cannot make public what the vault's own keeps private.
  config.exclude = files.flatMap((file) => file.config.exclude);
  const secrets = (kind: (typeof SECRET_KINDS)[number]): string[] => files.flatMap((file) => file.config.secrets[kind]);
  config.secrets = { ...config.secrets, ...Object.fromEntries(SECRET_KINDS.map((kind) => [kind, secrets(kind)])) };
  if (files.some((file) => file.config.publish === "marked")) config.publish = "marked";

  return {
    config,
    file: ownFiles[0],
    folder: join(ownFiles[0] ? dirname(ownFiles[0]) : root, ".coldframe"),
    ownFiles,
    overruled: files[1] && { defaults: files[1].config.defaults, lineOf: (...keyPath) => files[1]!.lineOf(keyPath) },
    publishIsSet: files.some((file) => file.publishIsSet),
    lineOf: (...keyPath) => placeOf(keyPath, files),
  };
}

async function readAll(paths: string[], vault: string): Promise<{ files: ConfigFile[]; problems: Diagnostic[] }> {
  const files: ConfigFile[] = [];
  const problems: Diagnostic[] = [];
  for (const path of paths) {
    // Loading zod takes longer than a small build, so a vault without a config file goes without it.
    const { readConfigFile } = await import("./read.ts");
    try {
      files.push(readConfigFile(path, vault));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(...error.diagnostics);
    }
  }
  return { files, problems };
}

/** An item of a list that several files add to is found in the file that added it. */
function placeOf(keyPath: (string | number)[], files: ConfigFile[]): ConfigPlace {
  const listPath = keyPath.slice(0, -1);
  const kind = listPath[0] === "secrets" ? SECRET_KINDS.find((name) => name === listPath[1]) : undefined;
  let index = keyPath.at(-1);
  if (typeof index === "number" && (kind || listPath[0] === "exclude")) {
    for (const file of files) {
      const { length } = kind ? file.config.secrets[kind] : file.config.exclude;
      if (index < length) return file.lineOf([...listPath, index]);
      index -= length;
    }
  }
  return files[0]?.lineOf(keyPath) ?? {};
}
