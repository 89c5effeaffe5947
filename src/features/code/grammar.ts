import { bundledLanguagesBase } from "shiki/langs";
import { EncodedTokenMetadata, INITIAL, Registry, type IOnigLib } from "shiki/textmate";
import type { LanguageRegistration } from "shiki/types";
import { CPP_GRAMMAR } from "./cpp-grammar.ts";
import { CLASS_THEME, classOfColor } from "./token-classes.ts";

export interface CodeToken {
  text: string;
  /** One of Prism's classes. Empty for plain text. */
  kind: string;
}

export type Tokenizer = (code: string) => CodeToken[];

/** Longer lines are minified code or data, on which grammars take very long. */
const MAX_LINE_LENGTH = 2000;
const NO_TIME_LIMIT = 0;

async function loadSources(name: string): Promise<LanguageRegistration[]> {
  if (name === CPP_GRAMMAR.name) return [CPP_GRAMMAR];
  return Object.hasOwn(bundledLanguagesBase, name) ? (await bundledLanguagesBase[name]!()).default : [];
}

/**
 * Each grammar gets its own registry, with the grammars that it always embeds. In a shared registry, its output would
 * depend on which others were loaded first.
 */
export async function loadTokenizer(name: string, engine: IOnigLib): Promise<Tokenizer | undefined> {
  const sources = await loadSources(name);
  if (sources.length === 0) return undefined;
  const registry = new Registry({
    onigLib: engine,
    theme: CLASS_THEME,
    loadGrammar: (scope) => sources.find((source) => source.scopeName === scope),
    getInjections: (scope) =>
      sources
        .filter((source) => source.injectTo?.some((target) => `${scope}.`.startsWith(`${target}.`)))
        .map((source) => source.scopeName),
  });
  const grammar = registry.loadGrammar((sources.find((source) => source.name === name) ?? sources.at(-1)!).scopeName);
  if (!grammar) return undefined;
  const kinds = registry.getColorMap().map(classOfColor);

  return (code) => {
    const tokens: CodeToken[] = [];
    let state = INITIAL;
    for (const [index, line] of code.split(/(\r?\n)/).entries()) {
      if (index % 2 === 1 || line.length > MAX_LINE_LENGTH) {
        tokens.push({ text: line, kind: "" });
        continue;
      }
      // Pairs of a start and its metadata.
      const { tokens: pairs, ruleStack } = grammar.tokenizeLine2(line, state, NO_TIME_LIMIT);
      state = ruleStack;
      for (let at = 0; at < pairs.length; at += 2) {
        const kind = kinds[EncodedTokenMetadata.getForeground(pairs[at + 1]!)] ?? "";
        tokens.push({ text: line.slice(pairs[at], pairs[at + 2]), kind });
      }
    }
    return tokens;
  };
}
