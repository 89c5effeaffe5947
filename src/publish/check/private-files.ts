import type { PlannedSite } from "../../build/pipeline.ts";
import { reasonOf } from "../../build/tally.ts";
import { compareCodePoints } from "../../common/text.ts";
import { matchExcluded } from "../../vault/patterns.ts";
import type { PrivateFile } from "./report.ts";

export function listPrivate({ withheld, loaded }: PlannedSite): PrivateFile[] {
  const { config, inheritedExclude } = loaded;
  const ownCount = config.exclude.length - inheritedExclude.length;
  const patterns = config.exclude.map((pattern, index) => ({
    typed: inheritedExclude[index - ownCount] ?? pattern,
    matches: matchExcluded([pattern]),
  }));
  return withheld
    .map((entry) => {
      const { file, rule } = entry;
      const paths = [file.path, ...(file.otherPaths ?? [])];
      const detail = rule === "exclude" ? patterns.find(({ matches }) => paths.some(matches))?.typed : entry.detail;
      return { file: file.path, kind: file.kind, rule, reason: reasonOf(entry), detail: detail ?? null };
    })
    .sort((a, b) => compareCodePoints(a.file, b.file));
}
