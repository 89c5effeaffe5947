import type { BuildOptions } from "../build/options.ts";
import { hasFailed, type Report } from "../build/report.ts";
import { formatProblems } from "./format/problems.ts";
import { jsonLine } from "./terminal.ts";

export interface SharedFlags extends BuildOptions {
  json?: boolean;
  quiet?: boolean;
}

/** Prints a command's report, and returns its exit status. */
export function finish(report: Report, summary: string[], flags: SharedFlags): number {
  const failed = hasFailed(report, flags.strict);
  if (flags.json) {
    process.stdout.write(jsonLine(report));
  } else {
    const isCause = (severity: string): boolean => severity === "error" || (severity === "warning" && !!flags.strict);
    const problems = report.diagnostics.filter(({ severity }) => !flags.quiet || isCause(severity));
    for (const line of formatProblems(problems)) process.stderr.write(`${line}\n`);
    if (!flags.quiet) for (const line of summary) process.stdout.write(`${line}\n`);
  }
  return failed ? 1 : 0;
}
