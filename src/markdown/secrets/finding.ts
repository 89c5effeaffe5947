import { warning, type Problem } from "../../common/diagnostic.ts";

export type SecretKind = "callout" | "heading" | "tag";

/** The config's `secrets`, in the form that the compiler needs. */
export interface SecretOptions {
  callouts: string[];
  headings: string[];
  tags: string[];
  /** The site's audience may read secrets, so they are marked and not removed. */
  shown: boolean;
}

export interface Verdict {
  /**
   * An `exact` match and a `typo` are secret. The other two are public: `near` is one letter from a name that
   * is too short to be sure, and `suspect` matches no name but sounds secret.
   */
  match: "exact" | "typo" | "near" | "suspect";
  /** The name as spelt in the config. For a suspect, as spelt in the note. */
  name: string;
}

/** A place in a file that is secret, or may be meant to be. It holds none of a secret's text. */
export interface Finding extends Verdict {
  kind: SecretKind;
  line: number;
}

export function isSecret(verdict: Verdict | undefined): verdict is Verdict & { match: "exact" | "typo" } {
  return verdict?.match === "exact" || verdict?.match === "typo";
}

/** Warns of each secret whose name has a typo, and gives the right spelling. */
export function nearMissWarnings(findings: Finding[]): Problem[] {
  return findings
    .filter(({ match }) => match === "typo")
    .map(({ kind, name, line }) => {
      const message = {
        callout: `This looks like a secret callout with a slip, so it is treated as secret. Start it with "> [!${name}]", after an empty line. If it is no secret, give it another type or put it in a code block.`,
        heading: `This looks like the secret heading "${name}" with a slip, so its section is treated as secret. Correct the heading, or reword it if it is no secret.`,
        tag: `A tag here is one slip away from the secret tag #${name}, so the whole note is treated as secret. Correct the tag, or rename it if the note is no secret.`,
      }[kind];
      return warning("secret-slip", message, { line });
    });
}
