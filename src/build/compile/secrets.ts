import { warning, type Diagnostic } from "../../common/diagnostic.ts";
import { foldName } from "../../common/text.ts";
import type { Config, LoadedConfig } from "../../config/config.ts";
import { isSecret, nearMissWarnings, type Finding, type SecretOptions } from "../../markdown/secrets/finding.ts";
import { bareName, type SecretNames } from "../../markdown/secrets/names.ts";
import type { Property } from "../../vault/properties/parse.ts";
import type { Audience, NotePrivacy } from "../../vault/privacy/policy.ts";
import { findProperty, type KnownProperties } from "../../vault/properties/known.ts";
import type { CompiledFile } from "./compiled-file.ts";

export interface SiteSecrets {
  /** Whether the site's audience may read secret parts. */
  shown: boolean;
  findings: (Finding & { file: string })[];
}

export function secretOptions({ secrets }: Config, { name }: Audience): SecretOptions {
  const { callouts, headings, tags, audience } = secrets;
  const shown = name !== undefined && audience.some((reader) => foldName(reader).trim() === foldName(name).trim());
  return { callouts, headings, tags, shown };
}

export function findTagsInProperties(tags: string[], properties: Property[], names: SecretNames): Finding[] {
  return tags.flatMap((tag) => {
    const verdict = names.judge("tag", tag);
    return verdict ? { kind: "tag", ...verdict, line: findProperty(properties, "tags", "tag")?.line ?? 1 } : [];
  });
}

export function secretTagOf(findings: Finding[] = []): Finding | undefined {
  return findings.find((finding) => finding.kind === "tag" && isSecret(finding));
}

/** Marks the page of a note with a secret tag, for an audience that may read it. */
export function markedSecret(known: KnownProperties): KnownProperties {
  return { ...known, cssclasses: [...new Set([...known.cssclasses, "is-secret"])] };
}

/** If a file has a secret tag, returns a private result without its content. */
export function withheldByTag(privacy: NotePrivacy, findings: Finding[]): CompiledFile | undefined {
  const tag = secretTagOf(findings);
  if (!tag) return undefined;
  const secrets = findings.filter((finding) => finding.kind === "tag" && isSecret(finding));
  return { privacy: { ...privacy, flag: `#${tag.name}` }, problems: nearMissWarnings(secrets), secrets };
}

/** Warns of each name in the config that seems to be misspelt. */
export function secretNameWarnings(findings: SiteSecrets["findings"], loaded: LoadedConfig): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const kind of ["callout", "heading", "tag"] as const) {
    // A name from a config above the vault may well match in another folder.
    const names = loaded.config.secrets[`${kind}s`];
    names.slice(0, names.length - loaded.inheritedSecrets(`${kind}s`)).forEach((typed, index) => {
      const name = bareName(typed);
      const found = findings.filter((other) => other.kind === kind && other.name === name && other.match !== "suspect");
      if (found.length === 0 || found.some(({ match }) => match === "exact")) return;
      const message = `"${typed}" in "secrets.${kind}s" matches nothing, but a ${kind} in "${found[0]!.file}" on line ${found[0]!.line} nearly does. Correct whichever is misspelt.`;
      diagnostics.push(warning("secret-unmatched", message, loaded.lineOf("secrets", `${kind}s`, index)));
    });
  }
  return diagnostics;
}
