import { buildSite } from "../../build/build.ts";
import { nodeHost } from "../../host/node/host.ts";
import { finish, type SharedFlags } from "../outcome.ts";
import { withProgress } from "../progress.ts";
import { formatPrivacy } from "../format/summary.ts";
import { counted, shortPath, styled } from "../terminal.ts";

export async function runBuild(flags: SharedFlags): Promise<number> {
  const { report, folders, tally } = await withProgress(flags, (onProgress) =>
    buildSite(nodeHost, { ...flags, onProgress }),
  );
  const seconds = (performance.now() / 1000).toFixed(1);
  const changes = `${counted(report.written, "file")} written, ${report.removed} removed`;
  const built = `${styled("green", "Built")} ${counted(report.pages, "page")} into ${shortPath(folders.out)} in ${seconds} s (${changes})`;
  return finish(report, [built, ...formatPrivacy(tally)], flags);
}
