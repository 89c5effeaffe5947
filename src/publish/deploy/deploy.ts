import type { SiteWithFiles } from "../../build/build.ts";
import type { BuildOptions } from "../../build/options.ts";
import { findBuildFolders } from "../../build/folders.ts";
import { asUserError, listProblems, type Report } from "../../build/report.ts";
import type { UserError } from "../../common/diagnostic.ts";
import { loadConfig } from "../../config/load.ts";
import { nodeHost } from "../../host/node/host.ts";
import { findExtraFiles } from "../extra-files.ts";
import { findLeaks } from "../leaks/leaks.ts";
import { findPagesUrl, otherAddressNotices, sharedRepositoryNotices } from "./address.ts";
import { checkBranchName, fetchBranch, pushBranch } from "./branch.ts";
import { listChanges, type Changes } from "./changes.ts";
import { CNAME, commitSite, storeSite } from "./commit.ts";
import { pagesSettingsUrl, parseGitHubUrl } from "./github.ts";
import {
  refuseBlockingWarnings,
  refuseForeignBranch,
  refuseLargeFiles,
  refuseNewFolders,
  refuseProblems,
  refuseVaultBranch,
  shownSecretNotices,
} from "./guards.ts";
import { connectRemote } from "./remote.ts";
import { ScratchRepository } from "./scratch-repository.ts";
import { readVaultGit, type VaultGit } from "./settings.ts";

export interface DeployOptions extends BuildOptions {
  remote?: string;
  branch?: string;
  dryRun?: boolean;
  takeOver?: boolean;
}

/** What `deploy --json` prints. */
export interface DeployReport extends Report, Changes {
  pushed: boolean;
  /** The remote's address, without any token. */
  remote: string | null;
  branch: string;
  /** The site's address, where it is known. */
  url: string | null;
  /** The page on which GitHub Pages is switched on. */
  settingsUrl: string | null;
  /** Whether the branch holds work that is not Coldframe's, which a push erases. */
  takesOver: boolean;
}

export interface DeployEffects {
  /** Whether git may ask for a password. */
  mayPrompt: boolean;
  build(options: BuildOptions): Promise<SiteWithFiles>;
  /** Called once the changes are known, before any question. */
  show(report: DeployReport, built: SiteWithFiles): void;
  approve(report: DeployReport): Promise<boolean>;
}

export type Ending = "pushed" | "unchanged" | "dry-run" | "declined" | UserError;

/** The report holds whatever was known when the deploy ended. A fatal error is not among its diagnostics. */
export async function deploy(
  options: DeployOptions,
  effects: DeployEffects,
): Promise<{ report: DeployReport; ending: Ending }> {
  const report: DeployReport = {
    ...{ pages: 0, rendered: 0, written: 0, removed: 0, diagnostics: [], added: [], changed: [], withdrawn: [] },
    ...{ pushed: false, remote: null, branch: options.branch ?? "gh-pages" },
    ...{ url: null, settingsUrl: null, takesOver: false },
  };
  let repository: ScratchRepository | undefined;
  try {
    const { vault } = findBuildFolders(nodeHost, options);
    const vaultGit = await readVaultGit(vault);
    repository = new ScratchRepository(vaultGit.root ?? process.cwd(), effects.mayPrompt);
    await repository.create();
    return { report, ending: await publish({ repository, vault, vaultGit, report }, options, effects) };
  } catch (error) {
    const ending = asUserError(error);
    if (!ending) throw error;
    return { report, ending };
  } finally {
    repository?.remove();
  }
}

interface Run {
  repository: ScratchRepository;
  vault: string;
  vaultGit: VaultGit;
  /** Filled in step by step. */
  report: DeployReport;
}

async function publish(
  { repository, vault, vaultGit, report }: Run,
  options: DeployOptions,
  effects: DeployEffects,
): Promise<Ending> {
  const { branch } = report;
  const loaded = await loadConfig(nodeHost, vault, options);
  await checkBranchName(repository, branch);
  const remote = await connectRemote(repository, vaultGit, options.remote);
  report.remote = remote.shown;
  const deployed = await fetchBranch(repository, remote, branch);
  refuseVaultBranch(deployed, branch);
  refuseForeignBranch(deployed, branch, options.takeOver);
  report.takesOver = deployed !== undefined && deployed.maker !== "coldframe";

  const github = remote.urls.map(parseGitHubUrl).find((found) => found !== undefined);
  const served = github && (await findPagesUrl(repository, github, loaded, deployed?.hostCname));
  const built = await effects.build({ ...options, baseUrl: options.baseUrl ?? loaded.config.baseUrl ?? served });
  const { session: site, files } = built;
  const { baseUrl } = site.loaded.config;
  const found = [
    ...(await findLeaks(site, findExtraFiles(site))),
    ...shownSecretNotices(site),
    ...(served ? otherAddressNotices(baseUrl, served) : []),
    ...(github ? await sharedRepositoryNotices(vault, vaultGit, github, options.remote) : []),
  ];
  Object.assign(report, built.report, { diagnostics: built.report.diagnostics.concat(listProblems(found)) });
  report.url = baseUrl ?? served ?? null;
  report.settingsUrl = github ? pagesSettingsUrl(github) : null;
  refuseVaultBranch(deployed, branch, site);
  refuseLargeFiles(built);

  const hasVaultCname = files.some(({ path }) => path === CNAME);
  const tree = await storeSite(repository, files, hasVaultCname ? undefined : deployed?.hostCname);
  Object.assign(report, await listChanges(repository, site, deployed?.tree, tree));
  effects.show(report, built);
  refuseBlockingWarnings(report);
  refuseNewFolders(report, site);
  refuseProblems(report, options.strict);
  if (tree.id === deployed?.tree.id && !report.takesOver) return "unchanged";
  if (options.dryRun) return "dry-run";

  const commit = await commitSite(repository, tree, hasVaultCname);
  if (!(await effects.approve(report))) return "declined";
  await pushBranch(repository, remote, branch, commit, deployed?.tip);
  report.pushed = true;
  return "pushed";
}
