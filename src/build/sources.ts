import { accessSync, constants } from "node:fs";
import { systemErrorCode, warning, type Diagnostic } from "../common/diagnostic.ts";
import { allContent, type Graph } from "../graph/graph.ts";
import type { Source } from "../graph/model.ts";
import { fileDates } from "../vault/dates.ts";
import type { GitDates } from "../vault/git-dates.ts";
import { isMarkdown } from "../vault/paths.ts";
import { peekNote } from "../vault/peek.ts";
import { judgeMarks, type Audience, type PrivacyPolicy, type PrivacyRule } from "../vault/privacy.ts";
import { findProperty } from "../vault/properties.ts";
import type { VaultFile } from "../vault/scan.ts";
import { conflictOriginal } from "../vault/sync-files.ts";
import type { CompiledFile } from "./compile-file.ts";
import type { FileHashes } from "./file-hashes.ts";

/** Markdown and plain text under an ending that Obsidian doesn't open, and backups such as `Diary.md.bak`. */
const OTHER_MARKDOWN =
  /\.(?:markdown|mdx|mdoc|mdown|mdwn|mdte?xt|mkdn?|mkdown|mmd|[qrj]md|rmarkdown|livemd|svx|te?xt|md(?:~|\.(?:bak|backup|old|orig|tmp)))$/i;

/** A file that stays private, and why. */
export interface Withheld {
  file: VaultFile;
  rule: PrivacyRule | "unused";
  detail?: string;
}

export interface SortedFiles {
  toCompile: VaultFile[];
  attachments: VaultFile[];
  withheld: Withheld[];
}

/** Sorts files by what their place in the vault says. A note that is withheld here is never compiled. */
export function sortByPath(files: VaultFile[], policy: PrivacyPolicy): SortedFiles {
  const sorted: SortedFiles = { toCompile: [], attachments: [], withheld: [] };
  for (const file of files) {
    const rule = policy.excludedBy(file);
    if (rule === "exclude" || (rule && file.kind === "note")) sorted.withheld.push({ file, rule });
    else if (policy.isLeftOutOfPublish(file) && !saysPublish(file))
      sorted.withheld.push({ file, rule: "obsidian-publish" });
    else if (file.isOffloaded) sorted.withheld.push({ file, rule: "unreadable", detail: "not downloaded" });
    else (file.kind === "attachment" ? sorted.attachments : sorted.toCompile).push(file);
  }
  return sorted;
}

/** Only a note's own `publish: true` lifts an exclusion of Obsidian Publish, and only for that note. */
function saysPublish(file: VaultFile): boolean {
  // A conflict's copy may be the version from before the mark was removed.
  if (!isMarkdown(file.path) || conflictOriginal(file.path)) return false;
  try {
    return /^(?:true|yes)$/i.test(String(findProperty(peekNote(file).properties, "publish")?.value).trim());
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    return false;
  }
}

/** Leaves out the attachments that say they are private, and those that cannot be opened and would stop the build. */
export function readableFiles(files: VaultFile[], hashes: FileHashes, judging: Judging): VaultFile[] {
  return files.filter((file) => {
    try {
      if (!hashes.peek(file)) accessSync(file.diskPath, constants.R_OK);
      if (![file.path, ...(file.otherPaths ?? [])].some((path) => OTHER_MARKDOWN.test(path))) return true;
      const originalPath = conflictOriginal(file.path);
      const original = originalPath && files.find(({ path }) => path === originalPath);
      let verdict = judgeAttachment(file, judging.audience);
      if (verdict?.rule === "unreadable") {
        for (const problem of peekNote(file).problems) judging.diagnostics.push({ ...problem, file: file.path });
      } else if (original && judgeAttachment(original, judging.audience)) {
        verdict ??= { rule: "unreadable", detail: `a sync conflict's copy of ${original.path}` };
      }
      if (verdict) judging.withheld.push({ file, ...verdict });
      return !verdict;
    } catch (error) {
      judging.diagnostics.push(unreadableFile(file, error));
      return false;
    }
  });
}

/** An attachment goes out as it is, so a restriction that takes a page to honour keeps it private. */
function judgeAttachment(file: VaultFile, audience: Audience): ReturnType<typeof judgeMarks> {
  const { marks } = peekNote(file);
  const verdict = judgeMarks(marks, { ...audience, publish: "all" });
  if (verdict) return verdict;
  const key = marks.password ? "a password" : marks.unlisted ? "unlisted: true" : marks.embedOnly && "embedOnly: true";
  return key && { rule: "flag", detail: `${key}, which works only in .md files` };
}

/** Only a notice for a file that has gone since the scan. */
export function unreadableFile({ path }: VaultFile, error: unknown): Diagnostic {
  const code = systemErrorCode(error);
  if (code === undefined) throw error;
  if (code === "ENOENT" || code === "ENOTDIR") {
    const message = "This file was moved or deleted during the build, so it is left out.";
    return { severity: "notice", code: "unreadable-file", file: path, message };
  }
  const message = `This file cannot be read (${code}), so it is left out. Check that you can open it.`;
  return warning("unreadable-file", message, { file: path });
}

interface Judging {
  policy: PrivacyPolicy;
  audience: Audience;
  git: GitDates | undefined;
  withheld: Withheld[];
  diagnostics: Diagnostic[];
}

/** The compiled files that may be public. The others join `withheld`, and go no further. */
export function publicSources(files: { file: VaultFile; compiled: CompiledFile }[], judging: Judging): Source[] {
  const { policy, audience, git, withheld, diagnostics } = judging;
  const sources: Source[] = [];
  let lacksDates = false;
  let asksForDates = false;
  for (const { file, compiled } of files) {
    const { marks, note, problems = [] } = compiled;
    const verdict = judgeMarks(marks, audience);
    for (const problem of problems) diagnostics.push({ ...problem, file: file.path });
    if (!note) {
      withheld.push({ file, rule: "unreadable", ...verdict });
      continue;
    }
    const original = file.otherPaths && conflictOriginal(file.path);
    if (original) {
      const isHeld = isRestricted(files.find((other) => other.file.path === original)?.compiled);
      const fate = isHeld
        ? "It stays private, since that one is not open to all"
        : "It is treated as a file of its own";
      const message = `A sync service made this copy of "${original}". ${fate}. Move what you need into the original, and delete the copy.`;
      diagnostics.push(warning("sync-conflict", message, { file: file.path }));
      if (isHeld) {
        withheld.push({ file, rule: "unreadable", detail: `a sync conflict's copy of ${original}` });
        continue;
      }
    }
    const kind = marks.drawing ? "drawing" : (file.kind as Source["kind"]);
    const onRequest = verdict !== undefined || policy.excludedBy(file) !== undefined;
    const history = git && Object.hasOwn(git.dates, file.path) ? git.dates[file.path]! : fileDates(file);
    const created = note.known.created ?? history.created;
    const modified = note.known.modified ?? history.modified;
    lacksDates ||= !created || !modified;
    asksForDates ||= !note.known.created || !note.known.modified;
    sources.push({
      file,
      kind,
      note,
      needs: kind === "base" ? "use" : onRequest ? "embed" : undefined,
      unlisted: marks.unlisted,
      embedOnly: marks.embedOnly,
      hasPassword: marks.password,
      created,
      modified,
    });
  }
  if (git?.shallow && lacksDates) {
    const message = `This copy of the git repository has no history, so notes show no dates from it. Run "git fetch --unshallow", or set "fetch-depth: 0" in the workflow.`;
    diagnostics.push(warning("shallow-clone", message));
  }
  if (git?.unreadable && asksForDates) {
    const message = `Git is not installed or cannot open the vault's repository, so notes show the dates of their files. Run "git status" in the vault to see why.`;
    diagnostics.push({ severity: "notice", code: "git-dates", message });
  }
  return sources;
}

/** A conflict's copy may be the version from before its note was made private. */
function isRestricted(original: CompiledFile | undefined): boolean {
  return (
    original !== undefined &&
    Boolean(!original.note || original.marks.password || original.marks.unlisted || original.marks.embedOnly)
  );
}

/** Of the files that are public only on request, adds those that nothing asked for to `withheld`. */
export function withholdUnused(onRequest: VaultFile[], graph: Graph, withheld: Withheld[]): void {
  const sealed = graph.locked.flatMap(({ locked }) => [...locked!.attachments.values()]);
  const published = new Set([...allContent(graph), ...graph.attachments, ...sealed].map(({ file }) => file));
  const explained = new Set(withheld.map(({ file }) => file));
  for (const file of new Set([...onRequest, ...graph.optional])) {
    if (!published.has(file) && !explained.has(file)) withheld.push({ file, rule: "unused" });
  }
}
