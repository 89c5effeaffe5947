import type { PlannedSite } from "../../build/pipeline.ts";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { compareCodePoints, foldName } from "../../common/text.ts";
import { isSecret } from "../../markdown/secrets/finding.ts";
import type { SecretPart } from "./report.ts";

export function listSecrets({ secrets: { findings, shown } }: PlannedSite): SecretPart[] {
  return findings
    .filter(isSecret)
    .map(({ file, line, kind, name }) => ({ file, line, kind, name, shown }))
    .sort((a, b) => compareCodePoints(a.file, b.file) || a.line - b.line);
}

/** Points out the public headings, callouts and tags that sound secret. */
export function looksSecretNotices({ secrets, graph }: PlannedSite): Diagnostic[] {
  const notes = new Map(graph.documents.map(({ file, note }) => [String(file.path), note]));
  return secrets.findings.flatMap(({ match, kind, name, file, line }): Diagnostic[] => {
    const note = notes.get(file);
    if (match !== "suspect" || !note) return [];
    const isOnPage = (tag: string): boolean => `${foldName(tag)}/`.startsWith(`${foldName(name)}/`);
    if (kind === "tag" && ![...note.known.tags, ...note.body.tags].some(isOnPage)) return [];
    const [subject, hidden] = {
      callout: [`The callout [!${name}]`, "such callouts"],
      heading: [`The heading "${name}"`, "such sections"],
      tag: [`The tag #${name}`, "notes with this tag"],
    }[kind];
    const value = /^[\p{L}\p{N} -]+$/u.test(name) ? name : JSON.stringify(name);
    const message = `${subject} looks meant to be secret, but it is published. To keep ${hidden} off the site, write in coldframe.yaml: secrets: { ${kind}s: [${value}] }`;
    return [{ severity: "notice", code: "looks-secret", file, line, message }];
  });
}
