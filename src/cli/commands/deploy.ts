import { buildSiteFiles } from "../../build/build.ts";
import { listProblems } from "../../build/report.ts";
import { UserError } from "../../common/diagnostic.ts";
import { nodeHost } from "../../host/node/host.ts";
import { deploy, type DeployOptions, type DeployReport, type Ending } from "../../publish/deploy/deploy.ts";
import { canAsk, confirm } from "../ask.ts";
import { formatChanges } from "../format/deploy-changes.ts";
import { finish, type SharedFlags } from "../outcome.ts";
import { formatProblems } from "../format/problems.ts";
import { withProgress } from "../progress.ts";
import { formatPrivacy } from "../format/summary.ts";
import { printable, styled } from "../terminal.ts";

export interface DeployFlags extends SharedFlags, DeployOptions {
  yes?: boolean;
}

export async function runDeploy(flags: DeployFlags): Promise<number> {
  const talks = !flags.json && !flags.quiet;
  let preview: { problems: string[]; changes: string[] } | undefined;

  const { report, ending } = await deploy(flags, {
    mayPrompt: canAsk(),
    build: (options) => withProgress(flags, (onProgress) => buildSiteFiles(nodeHost, { ...options, onProgress })),
    show(report, { tally }) {
      preview = {
        problems: formatProblems(report.diagnostics),
        changes: [...formatChanges(report), ...formatPrivacy(tally)],
      };
      if (!talks) return;
      print(process.stdout, [...preview.changes, ""]);
      print(process.stderr, preview.problems);
    },
    async approve(report) {
      if (!flags.yes && !canAsk()) {
        const message =
          "Coldframe asks before it publishes, but nobody can answer here. Look at the changes with --dry-run, then add --yes to publish them.";
        throw new UserError(2, { code: "needs-yes", message });
      }
      // The list is always shown before the question, whatever the flags and wherever the output goes.
      if (!flags.yes && !(talks && process.stdout.isTTY)) print(process.stderr, [...preview!.changes, ""]);
      if (!flags.yes && !talks) print(process.stderr, preview!.problems);
      const what = report.diagnostics.some(({ code }) => code === "secrets-shown")
        ? "this, with its secret parts,"
        : "this";
      const approved = flags.yes || (await confirm(`Publish ${what} to ${destinationOf(report)}?`));
      if (approved && talks) print(process.stdout, ["Uploading…"]);
      return approved;
    },
  });

  const errors = ending instanceof UserError ? listProblems(ending.diagnostics) : [];
  if (flags.json) finish({ ...report, diagnostics: report.diagnostics.concat(errors) }, [], flags);
  else if (ending instanceof UserError) {
    if (!talks || !preview) {
      const strict = flags.strict || errors.some(({ code }) => code === "doubt");
      finish(report, [], { ...flags, strict });
    }
    const [, ...reasons] = formatProblems(errors);
    print(process.stderr, [`${styled("red", "error:")} ${styled("bold", "Nothing was published")}`, ...reasons]);
  } else if (talks) print(process.stdout, formatEnding(report, ending));
  return ending instanceof UserError ? ending.exitCode : ending === "declined" ? 1 : 0;
}

function formatEnding(report: DeployReport, ending: Exclude<Ending, UserError>): string[] {
  if (ending === "declined") return ["Nothing was published."];
  const { url, settingsUrl, branch } = report;
  const outcome = {
    pushed: `${styled("green", "Published")} to ${destinationOf(report)}.`,
    unchanged: `Nothing changed, so nothing was pushed to ${destinationOf(report)}.`,
    "dry-run": `This was a dry run: nothing was pushed to ${destinationOf(report)}.`,
  };
  const lines = [outcome[ending], ...(url ? [`${styled("bold", "Address:")} ${url}`] : [])];
  if (!settingsUrl || ending === "dry-run") return lines;
  return [
    ...lines,
    `If the site is not switched on yet, open ${settingsUrl}`,
    `and choose "Deploy from a branch", then "${printable(branch)}" and "/ (root)". GitHub takes a few minutes.`,
  ];
}

function destinationOf({ remote, branch }: DeployReport): string {
  return printable(`the branch "${branch}" of ${remote}`);
}

function print(stream: NodeJS.WriteStream, lines: string[]): void {
  stream.write(lines.map((line) => `${line}\n`).join(""));
}
