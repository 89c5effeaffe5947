import { listProblems } from "../../build/report.ts";
import { EXPOSURE, initVault, type InitOptions, type InitResult } from "../../publish/init/init.ts";
import { canAsk } from "../ask.ts";
import { interviewOnTerminal } from "./init-questions.ts";
import { finish, type SharedFlags } from "../outcome.ts";
import { shortPath, styled } from "../terminal.ts";

type InitFlags = SharedFlags & InitOptions;

export async function runInit(flags: InitFlags): Promise<number> {
  const interview = canAsk() && !flags.yes ? interviewOnTerminal(flags) : undefined;
  const { config, workflow, diagnostics } = await initVault(flags, interview);
  const files = workflow ? [config, workflow] : [config];
  const created = files.filter((file) => file.created).map(({ path }) => path);
  // Reported as a notice, so that --json includes it.
  if (workflow?.created) diagnostics.push({ severity: "notice", code: "vault-on-github", message: EXPOSURE });
  const report = {
    pages: 0,
    rendered: 0,
    written: created.length,
    removed: 0,
    diagnostics: listProblems(diagnostics),
    created,
  };
  const next = workflow?.created
    ? `Next: run "coldframe check", push the repository to GitHub, and there choose Settings > Pages > Source > GitHub Actions.`
    : `Next: "coldframe check" shows what would be public, and "coldframe deploy" publishes the site alone.`;
  return finish(report, [...files.map(formatFile), next], flags);
}

function formatFile({ path, created }: InitResult["config"]): string {
  return created
    ? `${styled("green", "Wrote")} ${shortPath(path)}`
    : `${shortPath(path)} exists already, and is left as it is.`;
}
