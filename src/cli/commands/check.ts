import { hasFailed } from "../../build/report.ts";
import { nodeHost } from "../../host/node/host.ts";
import { checkVault } from "../../publish/check/check.ts";
import { formatLists, formatTotals } from "../format/check-lists.ts";
import { finish, type SharedFlags } from "../outcome.ts";
import { formatProblems } from "../format/problems.ts";
import { withProgress } from "../progress.ts";

const SHOWN_OF_A_KIND = 30;

export async function runCheck(flags: SharedFlags): Promise<number> {
  const report = await withProgress(flags, (onProgress) => checkVault(nodeHost, { ...flags, onProgress }));
  if (flags.json || flags.quiet) return finish(report, [], flags);
  // The problems are this command's result, so they go to standard output with the lists.
  const lines = [
    ...formatLists(report),
    ...formatProblems(report.diagnostics, false, SHOWN_OF_A_KIND),
    ...formatTotals(report),
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
  return hasFailed(report, flags.strict) ? 1 : 0;
}
