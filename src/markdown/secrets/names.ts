import { memoize } from "../../common/memoize.ts";
import { nearestName } from "../../common/nearest.ts";
import type { SecretKind, SecretOptions, Verdict } from "./finding.ts";

const BUILT_IN_CALLOUTS = ["secret", "private"];
const STANDARD_CALLOUT =
  /^(?:note|abstract|summary|tldr|info|todo|tip|hint|important|success|check|done|question|help|faq|warning|caution|attention|failure|fail|missing|danger|error|bug|example|quote|cite)$/;
/** Below this length, one changed letter mostly gives another word. */
const SHORTEST_FOR_ANY_TYPO = 5;

const MASTER = "(?:[dg]m|(?:dungeon|game) ?master)s?";
const ANY_SUSPECT = `${MASTER} ?(?:notes?|only|eyes|secrets?|info)\\b.*|(?:private|secret) notes?|private|confidential|(?:do not|dont|no) ?publish|not for players`;
const SUSPECT: Record<SecretKind, RegExp> = {
  callout: new RegExp(`^(?:${ANY_SUSPECT}|${MASTER}|(?:private|secret) .*)$`),
  heading: new RegExp(`^(?:${ANY_SUSPECT}|(?:notes )?for (?:the )?${MASTER}(?: only)?)$`),
  tag: new RegExp(`^(?:${ANY_SUSPECT}|secret)$`),
};
/** Only text with one of these words can be a suspect. */
export const SUSPECT_WORD =
  /[dg]m(?<![a-z][dg]m)|master|private|secret|confidential|(?:not?|n.?t).?publish|for.players/i;

const plainOf = memoize(plain);
const wordsOf = memoize(words);

interface Name {
  typed: string;
  /** The form in which a text is compared with this name. */
  fold(text: string): string;
  folded: string;
  wildcards?: RegExp;
}

/** Tells which callout types, headings and tags are secret. */
export class SecretNames {
  readonly hasHeadings: boolean;
  readonly hasTags: boolean;
  private readonly names: Record<SecretKind, Name[]>;

  constructor({ callouts = [], headings = [], tags = [] }: Partial<SecretOptions> = {}) {
    this.hasHeadings = headings.length > 0;
    this.hasTags = tags.length > 0;
    this.names = {
      callout: [...callouts, ...BUILT_IN_CALLOUTS].map((name) => readName(name, "callout")),
      heading: headings.map((name) => readName(name, "heading")),
      tag: tags.map((name) => readName(name, "tag")),
    };
  }

  /** Judges each reading of one callout type, heading or tag, and returns the most secret verdict. */
  judge(kind: SecretKind, ...readings: string[]): Verdict | undefined {
    const texts = kind === "tag" ? readings.flatMap(withParents) : readings;
    let found: Verdict | undefined;
    for (const name of this.names[kind]) {
      for (const text of texts) {
        const match = compare(name.fold(text), name, kind);
        if (match === "exact") return { match, name: name.typed };
        if (match && found?.match !== "typo") found = { match, name: name.typed };
      }
    }
    if (found) return found;
    const suspect = texts.find((text) => SUSPECT[kind].test(wordsOf(text)));
    return suspect === undefined ? undefined : { match: "suspect", name: suspect };
  }
}

/** The name without the syntax that a writer may have copied with it: `## GM notes`, `[!gm]`, `#private`. */
export function bareName(typed: string): string {
  return typed.trim().replace(/^#+\s*|^>?\s*\[!(.*)\][+-]?$/, "$1");
}

function readName(written: string, kind: SecretKind): Name {
  const typed = bareName(written);
  const hasWildcards = kind === "heading" && /[*?]/.test(typed);
  // In `* (secret)` or `🔒`, the symbols must match too. In other names they are ignored.
  const needsSigns = hasWildcards ? /[^\p{L}\p{M}\p{N}\s*?'’:-]/u.test(typed) : words(typed) === "";
  const fold = needsSigns || kind === "tag" ? plainOf : wordsOf;
  if (!hasWildcards) return { typed, fold, folded: fold(typed).replace(/\/\**$/, "") };
  const folded = needsSigns ? plain(typed) : words(typed, /[^\p{L}\p{M}\p{N}*?]+/gu);
  const source = folded
    .replace(/[\\^$.+()[\]{}|]/g, "\\$&")
    .replaceAll("?", ".?")
    .replace(/^\*+ | \*+$|\*+/g, (stars) => (stars.includes(" ") ? `(?:${stars.replace(/\*+/, ".*")})?` : ".*"));
  return { typed, fold, folded, wildcards: new RegExp(`^${source}$`, "u") };
}

function compare(text: string, { folded, wildcards }: Name, kind: SecretKind): Verdict["match"] | undefined {
  if (text === "") return undefined;
  if (wildcards ? wildcards.test(text) : text === folded) return "exact";
  if (!wildcards) return compareSpelling(text, folded, kind);
  // For `GM notes *`, typos are looked for in the words before the wildcard.
  const literal = folded.replace(/^[* ]+|[* ]+$/g, "");
  const [all, count] = [text.split(" "), literal.split(" ").length];
  const part = folded.startsWith("*") ? all.slice(-count) : all.slice(0, count);
  return compareSpelling(part.join(" "), literal, kind);
}

function compareSpelling(text: string, name: string, kind: SecretKind): "typo" | "near" | undefined {
  if (text === name || Math.abs(text.length - name.length) > 1 || !nearestName(text, [name], 1)) return undefined;
  // "Act 2" is not a typo for "Act 3".
  if (text.replace(/\d/g, "") === name.replace(/\d/g, "") && /\d/.test(name)) return undefined;
  if (kind === "callout" && STANDARD_CALLOUT.test(text)) return "near";
  if (name.length >= SHORTEST_FOR_ANY_TYPO) return "typo";
  const letters = (word: string): string => [...new Set(word)].sort().join("");
  const isSwappedOrDoubled = text.length >= name.length && letters(text) === letters(name);
  return isSwappedOrDoubled && (kind === "callout" || name.length > 2) ? "typo" : "near";
}

function withParents(tag: string): string[] {
  const parts = tag.split("/", 20);
  return parts.map((_, index) => parts.slice(0, index + 1).join("/"));
}

function plain(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/ ?:$/, "");
}

/** The words of a text, without emoji and punctuation. */
function words(text: string, separator: RegExp = /[^\p{L}\p{M}\p{N}]+/gu): string {
  return plain(text).replace(/['’]/g, "").replace(separator, " ").trim();
}
