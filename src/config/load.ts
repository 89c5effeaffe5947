import { basename, dirname, join, resolve } from "#path";
import { type Diagnostic, UserError } from "../common/diagnostic.ts";
import type { FileSystem } from "../host/file-system.ts";
import type { Host } from "../host/host.ts";
import { addRule, type ConfigAbove, inherit } from "./above.ts";
import { BASE_URL_FORM, normalizeBaseUrl } from "./base-url.ts";
import { type Config, type ConfigPlace, type LoadedConfig, withDefaults } from "./config.ts";
import { findVaultConfig } from "./find.ts";
import type { ConfigFile } from "./read.ts";

export type { Config, LoadedConfig } from "./config.ts";

/** `audience` is not inherited, since it reveals secrets. */
const SECRET_KINDS = ["callouts", "headings", "tags"] as const;

/** The settings for one run: a flag beats the config file, which beats the default. `loadVaultConfig` supplies `above`. */
export async function loadConfig(
  host: Host,
  vault: string,
  flags: { config?: string; baseUrl?: string },
  above: ConfigAbove[] = [],
): Promise<LoadedConfig> {
  const { fs } = host;
  const root = resolve(host.workingFolder(), vault);
  const chosen = flags.config === undefined ? undefined : resolve(host.workingFolder(), flags.config);
  const localFiles = [...new Set([chosen, findVaultConfig(fs, root, chosen)])].filter((path) => path !== undefined);
  const { read, problems } = await readAll(fs, [...localFiles, ...above.map(({ path }) => path)], root);

  const baseUrl = flags.baseUrl ? normalizeBaseUrl(flags.baseUrl) : undefined;
  if (flags.baseUrl && !baseUrl) {
    problems.push({ severity: "error", code: "config-value", message: `--base-url must be ${BASE_URL_FORM}.` });
  }
  if (problems.length > 0) throw new UserError(2, ...problems);

  const local = localFiles.map((path) => read.get(path)!);
  const inherited = above.map((file) => inherit(read.get(file.path)!, file));
  const files = [...local, ...inherited];
  const config = { ...(local[0]?.config ?? withDefaults({})) };
  config.title ||= basename(root).normalize("NFC") || "Notes";
  if (flags.baseUrl !== undefined) config.baseUrl = baseUrl;
  // Another config file cannot make public what the vault's own, or one above it, keeps private.
  config.exclude = files.flatMap((file) => file.config.exclude);
  const secrets = (kind: (typeof SECRET_KINDS)[number]): string[] => files.flatMap((file) => file.config.secrets[kind]);
  config.secrets = { ...config.secrets, ...Object.fromEntries(SECRET_KINDS.map((kind) => [kind, secrets(kind)])) };
  if (files.some((file) => file.config.publish === "marked")) config.publish = "marked";

  return {
    config,
    file: localFiles[0],
    folder: join(localFiles[0] ? dirname(localFiles[0]) : root, ".coldframe"),
    localFiles,
    ...joinDefaults(local[1], inherited),
    inheritedExclude: inherited.flatMap((file) => file.typedExclude),
    inheritedSecrets: (kind) => inherited.flatMap((file) => file.config.secrets[kind]).length,
    emptyFiles: [...read.values()].flatMap(({ isEmpty, name }) => (isEmpty ? name : [])),
    publishIsSet: files.some((file) => file.publishIsSet),
    lineOf: (...keyPath) => placeOf(keyPath, files) ?? local[0]?.lineOf(keyPath) ?? {},
  };
}

function joinDefaults(
  vaultConfig: ConfigFile | undefined,
  inherited: ConfigFile[],
): Pick<LoadedConfig, "overruled" | "inheritedDefaults"> {
  const files = vaultConfig ? [vaultConfig, ...inherited] : inherited;
  const defaults: Config["defaults"] = {};
  const origins = new Map<string, { file: ConfigFile; pattern: string }>();
  for (const file of files) {
    for (const [pattern, properties] of Object.entries(file.config.defaults))
      origins.set(addRule(defaults, pattern, properties), { file, pattern });
  }
  const lineOf: LoadedConfig["lineOf"] = (_, key, ...rest) => {
    const origin = origins.get(String(key));
    return origin?.file.lineOf(["defaults", origin.pattern, ...rest]) ?? {};
  };
  return {
    overruled: files.length > 0 ? { defaults, lineOf } : undefined,
    inheritedDefaults: [...origins].flatMap(([key, { file }]) => (file === vaultConfig ? [] : key)),
  };
}

async function readAll(
  fs: FileSystem,
  paths: string[],
  vault: string,
): Promise<{ read: Map<string, ConfigFile>; problems: Diagnostic[] }> {
  const read = new Map<string, ConfigFile>();
  const problems: Diagnostic[] = [];
  for (const path of new Set(paths)) {
    // Loading zod takes longer than a small build, so a vault without a config file goes without it.
    const { readConfigFile } = await import("./read.ts");
    try {
      read.set(path, readConfigFile(fs, path, vault));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(...error.diagnostics);
    }
  }
  return { read, problems };
}

/** Finds where a setting was written. For a list that several files add to, that is the file which added the item. */
function placeOf(keyPath: (string | number)[], files: ConfigFile[]): ConfigPlace | undefined {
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
  return undefined;
}
