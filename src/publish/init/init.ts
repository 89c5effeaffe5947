import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { contains, findVault } from "../../build/folders.ts";
import type { BuildOptions } from "../../build/options.ts";
import { UserError, type Diagnostic } from "../../common/diagnostic.ts";
import { findVaultConfig } from "../../config/find.ts";
import { nodeHost } from "../../host/node/host.ts";
import { scanVault } from "../../vault/files/scan.ts";
import { settingWarnings } from "../../vault/privacy/warnings.ts";
import { readObsidianSettings } from "../../vault/settings/obsidian.ts";
import { refuseConfigsBelow, loadVaultConfig } from "../../vault/settings/vault-config.ts";
import { configText, type Choices } from "./config-text.ts";
import { findInstallSource, readSource, SOURCE_FORMS, type InstallSource } from "./install-source.ts";
import { findRepository } from "./repository.ts";
import { findPrivateFiles } from "./survey.ts";
import { workflowText } from "./workflow.ts";

export interface InitOptions extends BuildOptions, Partial<Choices> {
  githubPages?: boolean;
  installFrom?: string;
  /** Accepts that the workflow needs the private files on GitHub. */
  yes?: boolean;
}

/** Asks the user about whatever the options leave open. */
export interface Interview {
  choices(vault: string, defaults: Choices): Promise<Choices>;
  source(read: (typed: string) => InstallSource): Promise<InstallSource>;
  acceptsExposure(privateFiles: string[]): Promise<boolean>;
}

export interface InitResult {
  /** `created` is false for a file that was there already. */
  config: { path: string; created: boolean };
  workflow?: { path: string; created: boolean };
  diagnostics: Diagnostic[];
}

export const EXPOSURE =
  "This route puts the whole vault on GitHub. In a public repository anyone can read every private note and its history.";

/** Writes the missing files. Nothing is written until every check has passed. */
export async function initVault(options: InitOptions, interview?: Interview): Promise<InitResult> {
  const vault = findVault(nodeHost, options.vault);
  const chosen = options.config === undefined ? undefined : resolve(options.config);
  const existingConfig = findVaultConfig(nodeHost.fs, vault, chosen);
  const configPath = chosen ?? existingConfig ?? join(vault, "coldframe.yaml");
  if (options.installFrom !== undefined && !options.githubPages)
    refuse("usage", "--install-from is for the workflow. Add --github-pages.");

  const config = await proposeConfig(vault, configPath, options, interview);
  const diagnostics: Diagnostic[] = [];
  const workflow = options.githubPages
    ? await proposeWorkflow(vault, config, options, diagnostics, interview)
    : undefined;
  const result = { config: create(configPath, config), workflow: workflow && create(workflow.path, workflow.text) };
  return {
    ...result,
    diagnostics: diagnostics.concat(config === undefined ? [] : await privacyWarningsFor(vault, options)),
  };
}

/** Undefined if the file is there already. */
async function proposeConfig(
  vault: string,
  path: string,
  options: InitOptions,
  interview?: Interview,
): Promise<string | undefined> {
  const { title, publish, exclude } = options;
  if (existsSync(path)) {
    // Ignoring these options would leave the writer believing that a folder is private.
    if ((title ?? publish ?? exclude) !== undefined)
      refuse("config-exists", `"${path}" exists already, so nothing was changed. Put your settings into it yourself.`);
    return undefined;
  }
  if (exclude?.some((folder) => folder.trim() === "")) refuse("usage", "--exclude needs the name of a folder.");
  const defaults = (await loadVaultConfig(nodeHost, vault, { baseUrl: options.baseUrl })).config;
  const choices = {
    title: title?.trim() || defaults.title,
    publish,
    exclude: exclude ?? [],
    baseUrl: defaults.baseUrl,
  };
  const chosen = interview ? await interview.choices(vault, choices) : choices;
  // A config file that is written above the real vault would restrict that vault from then on.
  refuseConfigsBelow(scanVault(nodeHost.fs, vault, []).files, [...defaults.exclude, ...chosen.exclude]);
  return configText(chosen);
}

/** Undefined if the writer declines. The result has no text if the file exists already. */
async function proposeWorkflow(
  vault: string,
  newConfig: string | undefined,
  options: InitOptions,
  diagnostics: Diagnostic[],
  interview?: Interview,
): Promise<{ path: string; text?: string } | undefined> {
  const { root = vault, branch } = (await findRepository(vault)) ?? {};
  const path = join(root, ".github", "workflows", "coldframe.yml");
  const existing = [path, path.replace(/yml$/, "yaml")].find((name) => existsSync(name));
  if (existing) return { path: existing };
  const fromRoot = (inside: string): string => `./${relative(root, inside).split(sep).join("/")}`;
  const config =
    options.config === undefined
      ? undefined
      : join(findVault(nodeHost, dirname(options.config)), basename(options.config));
  if (config && !contains(root, config))
    refuse("usage", `The workflow could not read "${config}". Move it into "${root}".`);

  const given = options.installFrom === undefined ? await findInstallSource() : readSource(options.installFrom, root);
  const privateFiles = options.yes ? [] : await findPrivateFiles(options, newConfig);
  if (privateFiles.length > 0 && !interview) {
    const message = `${EXPOSURE} This vault has private files (${privateFiles.length}), such as "${privateFiles[0]}". Add --yes to accept that, or use "coldframe deploy", which sends the site alone.`;
    refuse("private-files", message);
  }
  if (privateFiles.length > 0 && !(await interview!.acceptsExposure(privateFiles))) return undefined;

  const source =
    given ??
    (await interview?.source((typed) => readSource(typed, root))) ??
    refuse(
      "install-source",
      `This copy of Coldframe came from no address that GitHub could install it from. Give --install-from ${SOURCE_FORMS}.`,
    );
  diagnostics.push(...source.diagnostics);
  if (branch === undefined) {
    const message = `The vault is on no git branch, so the workflow waits for pushes to "main". Change "branches" in it if you use another.`;
    diagnostics.push({ severity: "notice", code: "no-branch", message });
  }
  const facts = { vault: fromRoot(vault), config: config && fromRoot(config), audience: options.audience };
  return { path, text: workflowText({ ...facts, branch: branch ?? "main", source: source.spec }) };
}

function create(path: string, text: string | undefined): InitResult["config"] {
  if (text !== undefined) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: "wx" });
  }
  return { path, created: text !== undefined };
}

/** Warns of mistakes such as a mistyped folder, which keeps nothing private. */
async function privacyWarningsFor(vault: string, options: InitOptions): Promise<Diagnostic[]> {
  const loaded = await loadVaultConfig(nodeHost, vault, options);
  const { files } = scanVault(nodeHost.fs, vault, loaded.localFiles);
  return settingWarnings(nodeHost.fs, {
    loaded,
    settings: readObsidianSettings(nodeHost.fs, vault).settings,
    files,
    root: vault,
  });
}

function refuse(code: string, message: string): never {
  throw new UserError(2, { code, message });
}
