import type { Session } from "../../build/session.ts";
import { reasonOf } from "../../build/summary.ts";
import { compareCodePoints } from "../../common/text.ts";
import { matchExcluded } from "../../vault/files/patterns.ts";
import type { PrivateFile } from "./report.ts";

export function listPrivate({ summary, catalog, loaded }: Session): PrivateFile[] {
  const { config, inheritedExclude } = loaded;
  const ownCount = config.exclude.length - inheritedExclude.length;
  const patterns = config.exclude.map((pattern, index) => ({
    typed: inheritedExclude[index - ownCount] ?? pattern,
    matches: matchExcluded([pattern]),
  }));
  return summary
    .withheld()
    .map((entry) => {
      const { rule } = entry;
      const file = catalog.file(entry.path);
      const paths = [file.path, ...(file.otherPaths ?? [])];
      const detail = rule === "exclude" ? patterns.find(({ matches }) => paths.some(matches))?.typed : entry.detail;
      return { file: file.path, kind: file.kind, rule, reason: reasonOf(entry), detail: detail ?? null };
    })
    .sort((a, b) => compareCodePoints(a.file, b.file));
}
