import { isSecret } from "../markdown/secrets/finding.ts";
import type { PlannedSite } from "./pipeline.ts";
import type { Withheld } from "./sources.ts";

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
  /** Callouts and sections, and for an audience that may read them, notes with a secret tag. */
  secrets: { parts: number; notes: number; shown: boolean };
}

/** Reads on from a number of files, as in "3 with draft: true". */
export function reasonOf({ rule, detail }: Withheld): string {
  return rule === "flag" ? `with ${detail}` : RULES[rule];
}

export function tallyOf({ graph, withheld, secrets }: PlannedSite): Tally {
  const notes = withheld.filter(({ file }) => file.kind !== "attachment");
  const reasons = new Map<string, number>();
  for (const reason of notes.map(reasonOf)) reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
  const found = secrets.findings.filter(isSecret);
  const tags = found.filter(({ kind }) => kind === "tag");
  const tagged = secrets.shown ? new Set(tags.map(({ file }) => file)).size : 0;
  return {
    notes: graph.documents.length,
    attachments: graph.attachments.length,
    privateNotes: [...reasons],
    privateAttachments: withheld.length - notes.length,
    secrets: { parts: found.length - tags.length, notes: tagged, shown: secrets.shown },
  };
}
