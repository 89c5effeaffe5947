import { UserError, type Diagnostic, type Problem } from "../common/diagnostic.ts";
import { contentHash } from "../common/hash.ts";
import type { LoadedConfig } from "../config/config.ts";
import { hasWildcards, matchExcluded, type PathTest } from "../vault/files/patterns.ts";
import type { VaultFile } from "../vault/files/scan.ts";
import { inProperties } from "../vault/privacy/near-miss-candidates.ts";
import { applyNearMisses } from "../vault/privacy/near-misses.ts";
import { readPrivacy, setsKey } from "../vault/privacy/note-privacy.ts";
import { withoutPropertyComments } from "../vault/properties/comments.ts";
import { definedOf, findProperty, readKnownProperties } from "../vault/properties/known.ts";
import type { Property } from "../vault/properties/parse.ts";
import type { CompiledFile } from "./compile/compiled-file.ts";
import { withFields } from "./compile/encoded-file.ts";

interface Rule {
  matches: PathTest;
  properties: Property[];
  /** The default properties that restrict who may read a note. */
  restrictions: Property[];
}

type DefaultsFile = NonNullable<LoadedConfig["overruled"]>;

/**
 * The config's default properties by path. A note's own value overrides the default, and no default makes a note
 * public.
 */
export class Defaults {
  private readonly rules: Rule[];

  constructor({ config, lineOf, overruled }: LoadedConfig, files: VaultFile[], diagnostics: Diagnostic[]) {
    const readRules = (from: DefaultsFile): Rule[] =>
      Object.keys(from.defaults).map((pattern) => {
        const rule = readRule(pattern, from, diagnostics);
        const isIdle = !hasWildcards(pattern) && !files.some(({ path }) => rule.matches(path));
        if (isIdle && !matchExcluded(config.exclude)(pattern)) diagnostics.push(unmatched(pattern, rule, from));
        return rule;
      });
    this.rules = [
      ...(overruled ? readRules(overruled).map((rule) => ({ ...rule, properties: rule.restrictions })) : []),
      ...readRules({ defaults: config.defaults, lineOf }),
    ];
  }

  /** The restrictions of every matching rule, so that one rule cannot publish what another hides. */
  restrictionsOf(file: VaultFile): Property[] {
    return this.rulesFor(file).flatMap((rule) => rule.restrictions);
  }

  /** Gives a note the properties that it lacks. A later rule wins over an earlier one. */
  fillIn(file: VaultFile, compiled: CompiledFile): CompiledFile {
    const { privacy, note } = compiled;
    const rules = this.rulesFor(file);
    if (!note || rules.length === 0) return compiled;

    const given = [...rules.flatMap((rule) => rule.properties), ...this.restrictionsOf(file)];
    const added = [...new Map(given.map((property) => [property.key.toLowerCase(), property])).values()].filter(
      ({ key }) => !findProperty(note.properties, key) && !setsKey(note.properties, key),
    );
    const properties = [...note.properties.filter(({ key }) => !added.some((other) => other.key === key)), ...added];
    // The note's own `date` must beat a default `created`, and so on.
    const known = { ...readKnownProperties(added).known, ...definedOf(note.known) };
    const hash = contentHash(note.hash + JSON.stringify(added));
    return { privacy, note: withFields(note, { hash, properties, known }) };
  }

  private rulesFor({ path, otherPaths }: VaultFile): Rule[] {
    return this.rules.filter(({ matches }) => matches(path) || otherPaths?.some(matches));
  }
}

function readRule(pattern: string, { defaults, lineOf }: DefaultsFile, diagnostics: Diagnostic[]): Rule {
  const typed = Object.entries(defaults[pattern]!).map(([key, value]) => ({ key, value, line: 1 }) as Property);
  const restrictions = typed.filter((property) => {
    const problems: Problem[] = [];
    const privacy = readPrivacy([property], problems);
    applyNearMisses(privacy, inProperties([property]), typed, problems);
    const place = lineOf("defaults", pattern, property.key);
    const refusal = privacy.password
      ? "A password cannot be a default. Write it into each note."
      : privacy.marked
        ? 'A default cannot make notes public. Write "publish: true" into each note.'
        : problems[0]?.message.replace(", so this note stays private", "");
    if (refusal) throw new UserError(2, { code: "config-value", ...place, message: refusal });
    for (const problem of readKnownProperties(withoutPropertyComments([property])).problems)
      diagnostics.push({ ...problem, ...place });
    return privacy.flag ?? privacy.draft ?? privacy.unlisted ?? privacy.embedOnly ?? privacy.audience;
  });
  return {
    matches: /^(?:\/|\.|\*\*?)$/.test(pattern) ? () => true : matchExcluded([pattern]),
    properties: withoutPropertyComments(typed),
    restrictions: withoutPropertyComments(restrictions),
  };
}

function unmatched(pattern: string, { restrictions }: Rule, { lineOf }: DefaultsFile): Diagnostic {
  const restricts = restrictions.length > 0;
  return {
    severity: restricts ? "warning" : "notice",
    code: restricts ? "exclude-unmatched" : "defaults-unmatched",
    ...lineOf("defaults", pattern),
    message: `"${pattern}" in "defaults" matches no note${restricts ? ", so it keeps nothing private" : ""}. If it was renamed, write its new name; else remove it.`,
  };
}
