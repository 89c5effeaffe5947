import { utf8Length } from "#bytes";
import type { BuildOptions } from "../../build/options.ts";
import { Pipeline } from "../../build/pipeline.ts";
import { findBuildFolders } from "../../build/folders.ts";
import { listProblems } from "../../build/report.ts";
import type { Host } from "../../host/host.ts";
import { findExtraFiles } from "../extra-files.ts";
import { findLeaks } from "../leaks/leaks.ts";
import { renderPages } from "../dry-run.ts";
import { limitProblems } from "./limits.ts";
import { orphanNotices } from "./orphans.ts";
import { listPrivate } from "./private-files.ts";
import { listPublic } from "./public-files.ts";
import type { CheckReport, PrivateFile, PublicFile } from "./report.ts";
import { listSecrets, looksSecretNotices } from "./secret-parts.ts";
import { withSuggestions } from "./suggestions.ts";

export type { CheckReport, PrivateFile, PublicFile };

/** What a build would publish, and all that is wrong. It writes only the cache. Throws a `UserError` as a build does. */
export async function checkVault(host: Host, options: BuildOptions = {}): Promise<CheckReport> {
  const pipeline = new Pipeline(host, findBuildFolders(host, options), options);
  const site = await pipeline.run();
  const pageSizes = new Map<string, number>();
  const pageProblems = await renderPages(site, ({ path, html }, done, total) => {
    pageSizes.set(path, utf8Length(html));
    // "Writing the site" would alarm someone who only wants to look.
    options.onProgress?.("reading", done, total);
  });
  const extras = findExtraFiles(site);
  const found = [
    withSuggestions(site.problems().concat(pageProblems), site),
    looksSecretNotices(site),
    orphanNotices(site.model.listed),
    limitProblems(site, pageSizes, extras.copied),
    await findLeaks(site, extras),
  ].flat();
  pipeline.save();
  return {
    pages: site.plan.pageCount(),
    rendered: 0,
    written: 0,
    removed: 0,
    diagnostics: listProblems(found.concat(pipeline.cache.problem ?? [])),
    public: listPublic(site, extras),
    private: listPrivate(site),
    secrets: listSecrets(site),
  };
}
