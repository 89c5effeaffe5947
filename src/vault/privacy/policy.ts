import { foldName } from "../../common/text.ts";
import type { Config } from "../../config/config.ts";
import type { FolderSource } from "../settings/private-folders.ts";
import type { NotePrivacy } from "./note-privacy.ts";
import type { ObsidianSettings } from "../settings/obsidian.ts";
import { matchExcluded, matchFolder, matchPatterns, type PathTest } from "../files/patterns.ts";
import type { VaultFile } from "../files/scan.ts";

export type { NotePrivacy } from "./note-privacy.ts";

/** Why a file stays private. */
export type PrivacyRule =
  "exclude" | "templates" | "templater" | "obsidian-publish" | "flag" | "unmarked" | "unreadable" | "audience";

/** The readers that a site is built for. */
export interface Audience {
  publish: "all" | "marked";
  drafts?: boolean;
  /** As `--audience` gives it. */
  name?: string;
}

/** The privacy rules that depend only on a file's path. */
export interface PrivacyPolicy {
  /** "templates" and "templater" are given for any kind of file in those folders. */
  excludedBy(file: VaultFile): "exclude" | "templates" | "templater" | undefined;
  /** Whether the file lies in a folder that Obsidian Publish excludes. */
  isLeftOutOfPublish(file: VaultFile): boolean;
  /** Whether `include` names the file, and `exclude` does not. */
  isIncluded(file: VaultFile): boolean;
}

export function createPrivacyPolicy(config: Config, settings: ObsidianSettings): PrivacyPolicy {
  const isExcluded = matchExcluded(config.exclude);
  const isIncluded = matchPatterns(config.include);
  const heldBy = (holder: FolderSource): PathTest => {
    const held = settings.privateFolders.filter(({ by }) => by === holder);
    const tests = held.map(({ folder }): PathTest => (folder === "" ? () => true : matchFolder(folder)));
    return (path) => tests.some((test) => test(`${path}/`));
  };
  const [isTemplate, isTemplaters, isLeftOut] = [heldBy("templates"), heldBy("templater"), heldBy("obsidian-publish")];
  return {
    excludedBy(file) {
      if (anyPath(file, isExcluded)) return "exclude";
      if (anyPath(file, isTemplate)) return "templates";
      return anyPath(file, isTemplaters) ? "templater" : undefined;
    },
    isLeftOutOfPublish: (file) => anyPath(file, isLeftOut),
    isIncluded: (file) => isIncluded(file.path) && !anyPath(file, isExcluded),
  };
}

/** The rule by which a note's own properties keep it private, if any. "unmarked" comes only when no other applies. */
export function judgePrivacy(
  privacy: NotePrivacy,
  options: Audience,
): { rule: PrivacyRule; detail: string } | undefined {
  if (privacy.flag) return { rule: "flag", detail: privacy.flag };
  if (privacy.draft && !options.drafts) return { rule: "flag", detail: "draft: true" };
  if (privacy.unreadable) return { rule: "unreadable", detail: privacy.unreadable };
  const isForReader = privacy.audience?.some((name) => foldName(name) === foldName(options.name ?? "").trim());
  if (privacy.audience && !isForReader)
    return { rule: "audience", detail: `audience: [${privacy.audience.join(", ")}]` };
  if (options.publish === "marked" && !privacy.marked) return { rule: "unmarked", detail: "no publish: true" };
  return undefined;
}

function anyPath(file: VaultFile, test: PathTest): boolean {
  return test(file.path) || (file.otherPaths?.some(test) ?? false);
}
