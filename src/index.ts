import { buildSite } from "./build/build.ts";
import type { BuildOptions } from "./build/options.ts";
import { asUserError, failureReport, type Report } from "./build/report.ts";
import { nodeHost } from "./host/node/host.ts";
import type { CheckReport } from "./publish/check/report.ts";

// Every export here is a promise to other people's programs. Add to them; change none.

export type { Report, ReportedProblem } from "./build/report.ts";
export type { FenceRenderer, Plugin, PluginOutput, PluginPage, PluginSite } from "./extend/plugin.ts";
export type { Wikilink } from "./markdown/link-syntax.ts";
export { wikilinks, type WikilinkOptions } from "./markdown/rules/wikilink.ts";
export type { CheckReport };

/** The command's flags. */
export type Options = Pick<
  BuildOptions,
  "vault" | "out" | "config" | "baseUrl" | "cacheDir" | "audience" | "allowCommands" | "clean"
>;

export interface DevOptions extends Options {
  port?: number;
  host?: string;
  drafts?: boolean;
  onRebuild?: (report: Report) => void;
}

/** A running preview, with the report of its first build. */
export interface DevServer extends Report {
  url: string;
  close(): Promise<void>;
}

/** Builds the site. A mistake in the vault, config or options is an `error` in the report, as under `--json`. */
export function build(options: Options = {}): Promise<Report> {
  return buildSite(nodeHost, { ...options, drafts: false }).then(({ report }) => report, reportFailure);
}

/** Reports what would be public, and every problem. It writes no site. */
export async function check(options: Options = {}): Promise<CheckReport> {
  const { checkVault } = await import("./publish/check/check.ts");
  return checkVault(nodeHost, options).catch((error: unknown) => ({
    ...reportFailure(error),
    public: [],
    private: [],
    secrets: [],
  }));
}

/** Starts a preview. Rejects if there is no vault, or no port to listen on. */
export async function dev(options: DevOptions = {}): Promise<DevServer> {
  const { report, url, close } = await (await import("./dev/preview.ts")).startPreview(options);
  return { ...report, url, close };
}

function reportFailure(error: unknown): Report {
  const known = asUserError(error);
  if (!known) throw error;
  return failureReport(known);
}
