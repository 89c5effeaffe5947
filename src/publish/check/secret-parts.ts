import type { Session } from "../../build/session.ts";
import type { SiteSecrets } from "../../build/compile/secrets.ts";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { compareCodePoints, foldName } from "../../common/text.ts";
import { isSecret } from "../../markdown/secrets/finding.ts";
import type { SecretPart } from "./report.ts";

export function listSecrets({ summary }: Session): SecretPart[] {
  const { findings, shown } = summary.secrets();
  return findings
    .filter(isSecret)
    .map(({ file, line, kind, name }) => ({ file, line, kind, name, shown }))
    .sort((a, b) => compareCodePoints(a.file, b.file) || a.line - b.line);
}

/** Points out the public headings, callouts and tags that sound secret: each name once, since one setting hides all. */
export function looksSecretNotices({ summary, model }: Session): Diagnostic[] {
  const publicFiles = new Set<string>(model.visibility.pages().map(({ path }) => path));
  const byName = new Map<string, { first: SiteSecrets["findings"][number]; files: Set<string> }>();
  for (const first of summary.secrets().findings) {
    if (first.match !== "suspect" || !publicFiles.has(first.file)) continue;
    const key = `${first.kind} ${foldName(first.name)}`;
    if (!byName.has(key)) byName.set(key, { first, files: new Set() });
    byName.get(key)!.files.add(first.file);
  }
  return [...byName.values()].map(({ first: { kind, name, file, line }, files }): Diagnostic => {
    const where = files.size > 1 ? ` in ${files.size} notes` : "";
    const [subject, hidden] = {
      callout: [`The callout [!${name}]`, "such callouts"],
      heading: [`The heading "${name}"`, "such sections"],
      tag: [`The tag #${name}`, "notes with this tag"],
    }[kind];
    const value = /^[\p{L}\p{N} -]+$/u.test(name) ? name : JSON.stringify(name);
    const message = `${subject} looks meant to be secret, but it is published${where}. To keep ${hidden} off the site, write in coldframe.yaml: secrets: { ${kind}s: [${value}] }`;
    return { severity: "notice", code: "looks-secret", file, line, message };
  });
}
