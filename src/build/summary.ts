import { warning, type Diagnostic } from "../common/diagnostic.ts";
import type { LoadedConfig } from "../config/config.ts";
import type { Database } from "../incremental/database.ts";
import { isSecret } from "../markdown/secrets/finding.ts";
import type { OpenSite } from "../outputs/create-site.ts";
import { publishModeWarnings } from "../vault/privacy/warnings.ts";
import type { GitDates } from "../vault/git-dates.ts";
import type { NotePrivacy } from "../vault/privacy/note-privacy.ts";
import { kindOf, type VaultPath } from "../vault/paths.ts";
import { secretNameWarnings, type SiteSecrets } from "./compile/secrets.ts";
import type { FileReport, Withheld } from "./verdicts.ts";

const RULES: Record<Withheld["rule"], string> = {
  exclude: "excluded in the config",
  templates: "in the templates folder",
  templater: "in Templater's folder",
  "obsidian-publish": "in a folder that Obsidian Publish excludes",
  flag: "marked private",
  unmarked: "not marked publish: true",
  unreadable: "with unclear properties",
  audience: "for another audience",
  unused: "that no public note uses",
};

/** How much went out, and how much stayed private. */
export interface Tally {
  notes: number;
  attachments: number;
  privateNotes: [reason: string, count: number][];
  privateAttachments: number;
  /** Counts of secret callouts and sections, and of notes with a secret tag if the audience may read them. */
  secrets: { parts: number; notes: number; shown: boolean };
}

/** What a build tells the vault's owner. No output reads it. */
export interface Summary {
  withheld(): (Withheld & { path: VaultPath })[];
  secrets(): SiteSecrets;
  tally(): Tally;
  problems(loaded: LoadedConfig, git: GitDates | undefined): Diagnostic[];
}

/** The derived values that a build saves beside its outputs. */
export const SUMMARY_VALUES = ["file findings", "compile problems", "tally", "site problems"];

/** The reason as it follows a count of files, as in "3 with draft: true". */
export function reasonOf({ rule, detail }: Withheld): string {
  return rule === "flag" ? `with ${detail}` : RULES[rule];
}

export function defineSummary(
  database: Database,
  open: OpenSite,
  report: (path: string) => FileReport | undefined,
  showsSecrets: boolean,
): Summary {
  const { model } = open.site;
  const stored = { stored: true };
  const findings = database.derive("file findings", () => gatherFindings(model.sources.paths(), report), stored);
  const compileProblems = database.derive(
    "compile problems",
    () =>
      model
        .content()
        .flatMap(({ path, isLocked }) =>
          isLocked ? [] : report(path)!.compileProblems.map((problem) => ({ file: path, ...problem })),
        ),
    stored,
  );
  const siteProblems = database.derive("site problems", open.problems, stored);
  const secrets = (): SiteSecrets => ({ shown: showsSecrets, findings: findings().secrets });

  function withheld(): ReturnType<Summary["withheld"]> {
    const published = new Set(
      [...model.content(), ...open.attachments()].map(({ path }) => path).concat(open.stylesheets()),
    );
    const unused = model.sources
      .paths()
      .filter((path) => !published.has(path) && model.sources.identity(path).kind !== "private");
    return [...findings().withheld, ...unused.map((path) => ({ path, rule: "unused" as const }))];
  }

  const tally = database.derive(
    "tally",
    (): Tally => {
      const all = withheld();
      const notes = all.filter(({ path }) => kindOf(path) !== "attachment");
      const reasons = new Map<string, number>();
      const rules = Object.keys(RULES);
      notes.sort((a, b) => rules.indexOf(a.rule) - rules.indexOf(b.rule));
      for (const reason of notes.map(reasonOf)) reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
      const found = findings().secrets.filter(isSecret);
      const tags = found.filter(({ kind }) => kind === "tag");
      const tagged = showsSecrets ? new Set(tags.map(({ file }) => file)).size : 0;
      return {
        notes: model.visibility.pages().length,
        attachments: open.attachments().filter(({ sealedIn }) => !sealedIn).length,
        privateNotes: [...reasons],
        privateAttachments: all.length - notes.length,
        secrets: { parts: found.length - tags.length, notes: tagged, shown: showsSecrets },
      };
    },
    stored,
  );

  function problems(loaded: LoadedConfig, git: GitDates | undefined): Diagnostic[] {
    const found = findings();
    return [
      found.problems,
      secretNameWarnings(found.secrets, loaded),
      publishModeWarnings(loaded, found.privacy),
      dateProblems(found, git),
      tally().notes === 0 ? [nothingPublic(loaded.config.publish)] : [],
      compileProblems(),
      siteProblems(),
    ].flat();
  }
  return { withheld, secrets, tally, problems };
}

interface Findings extends Pick<FileReport, "lacksDates" | "asksForDates"> {
  problems: Diagnostic[];
  withheld: (Withheld & { path: VaultPath })[];
  secrets: SiteSecrets["findings"];
  /** How many notes have `publish: true`, and how many are public by default. */
  privacy: { marked: number; unmarked: number };
}

function gatherFindings(paths: readonly VaultPath[], report: (path: string) => FileReport | undefined): Findings {
  const found: Findings = { problems: [], withheld: [], secrets: [], privacy: { marked: 0, unmarked: 0 } };
  for (const path of paths) {
    const { problems, withheld, secrets = [], privacy, lacksDates, asksForDates } = report(path)!;
    for (const problem of problems) found.problems.push({ file: path, ...problem });
    for (const finding of secrets) found.secrets.push({ ...finding, file: path });
    if (withheld) found.withheld.push({ path, ...withheld });
    if (privacy?.marked) found.privacy.marked++;
    else if (privacy && isPublicByDefault(privacy)) found.privacy.unmarked++;
    found.lacksDates ||= lacksDates;
    found.asksForDates ||= asksForDates;
  }
  return found;
}

function isPublicByDefault({ drawing, flag, draft, unreadable }: NotePrivacy): boolean {
  return !drawing && !flag && !draft && !unreadable;
}

function dateProblems({ lacksDates, asksForDates }: Findings, git: GitDates | undefined): Diagnostic[] {
  if (git?.shallow && lacksDates) {
    const message = `This copy of the git repository has no history, so notes show no dates from it. Run "git fetch --unshallow", or set "fetch-depth: 0" in the workflow.`;
    return [warning("shallow-clone", message)];
  }
  if (!git?.unreadable || !asksForDates) return [];
  const message = `Git is not installed or cannot open the vault's repository, so notes show the dates of their files. Run "git status" in the vault to see why.`;
  return [{ severity: "notice", code: "git-dates", message }];
}

function nothingPublic(publish: "all" | "marked"): Diagnostic {
  const remedy =
    publish === "marked"
      ? `Add "publish: true" to those that should go out.`
      : `Check "exclude" and the notes' properties.`;
  return warning("nothing-public", `Every note is private, so the site is empty. ${remedy}`);
}
