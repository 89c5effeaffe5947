import type { BuildOptions } from "../build/options.ts";
import type { Tally } from "../build/summary.ts";
import { findBuildFolders } from "../build/folders.ts";
import type { Report } from "../build/report.ts";
import { UserError, warning, type Diagnostic } from "../common/diagnostic.ts";
import { nodeHost } from "../host/node/host.ts";
import { LiveSite } from "./live-site.ts";
import { basePathOf } from "./pages.ts";
import { PreviewServer } from "./server.ts";
import { watchVault } from "./watcher.ts";

/** Reports and the cache wait for a pause in the writing, so that they don't delay the page. */
const REPORT_AFTER_MS = 120;
const SAVE_AFTER_MS = 5000;

export interface PreviewOptions extends BuildOptions {
  port?: number;
  host?: string;
  onRebuild?: (report: Report, milliseconds: number) => void;
  /** For a problem that belongs to no rebuild. */
  onProblem?: (problem: Diagnostic) => void;
}

export interface Preview {
  /** Of the home page. */
  url: string;
  /** Of the first build. */
  report: Report;
  /** Absent if the first build failed. */
  tally?: Tally;
  close(): Promise<void>;
}

/** Serves the vault's site from memory, and keeps it and its open pages up to date. */
export async function startPreview(options: PreviewOptions): Promise<Preview> {
  const folders = findBuildFolders(nodeHost, options);
  let timers: NodeJS.Timeout[] = [];
  let started = false;
  const told = new Set<string>();
  const live = new LiveSite(folders, options, (milliseconds) => {
    server.announce();
    told.clear();
    timers.forEach(clearTimeout);
    timers = [setTimeout(() => live.save(), SAVE_AFTER_MS).unref()];
    if (started)
      timers.push(setTimeout(() => options.onRebuild?.(live.report(), milliseconds), REPORT_AFTER_MS).unref());
  });
  live.onPageError = (error) => {
    if (!told.has(error.message)) options.onProblem?.(error);
    told.add(error.message);
  };
  const server = new PreviewServer(live, folders.vault, options.host ?? "127.0.0.1");
  const origin = await server.listen(options.port);

  // The watcher starts before the first scan, so that no change falls between them.
  const watching = watchVault(folders, options.config, {
    onChange: (paths) => live.invalidate(paths),
    onError(error) {
      const message = `Some changes may not reach the preview (${error.message}). If one doesn't show, restart it.`;
      options.onProblem?.(warning("watch", message));
    },
  });
  live.startAfter(watching);
  const stopWatching = await watching;
  await live.settled();
  started = true;

  async function close(): Promise<void> {
    server.close();
    await stopWatching();
    await live.settled();
    timers.forEach(clearTimeout);
    live.close();
  }

  // A broken config gets an overlay and recovers. A folder without notes is most likely the wrong folder.
  if (live.errors.some(({ code }) => code === "vault")) {
    await close();
    throw new UserError(2, ...live.errors);
  }
  return { url: origin + basePathOf(live.site), report: live.report(), tally: live.tally(), close };
}
