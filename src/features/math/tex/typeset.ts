import type { Problem } from "../../../common/diagnostic.ts";
import { BoundedCache } from "../../../common/bounded-cache.ts";
import { copyDefinitions, type Definitions } from "./command.ts";
import { stripTexComments } from "../../../markdown/comments/tex.ts";
import { expand } from "./expand.ts";
import { Numbering } from "./numbering.ts";
import { readPreamble } from "./preamble.ts";
import { finishHtml, renderTex } from "./render.ts";
import { MAX_TOKENS, TexError, tokenize } from "./tokens.ts";
import { translate, type Translation } from "./translate.ts";
import { parseTree } from "./tree.ts";

export interface Formula {
  /** What stands between the delimiters, comments included. */
  tex: string;
  display: boolean;
}

export interface TypesetFormula {
  /** KaTeX's HTML and MathML. Empty if the formula failed, or only defines macros. */
  html: string;
  /** What is wrong, then what to do about it. */
  error?: string;
  /** The TeX without its comments. */
  source: string;
  /** The `\label` names that this formula is the first in its note to define. */
  labels: string[];
  /** The labels that this formula refers to and its note doesn't define. */
  unknownLabels: string[];
}

export interface Typesetter {
  preambleProblems: Problem[];
  /** Takes all of a note's formulas in order. Macros apply to later formulas, and references may point either way. */
  typesetNote(formulas: readonly Formula[]): TypesetFormula[];
}

const CACHE_CHARACTERS = 4_000_000;

export function createTypesetter(preamble: string): Typesetter {
  const { definitions: shared, problems } = readPreamble(preamble);
  // Keyed on TeX whose macros and numbers are resolved, so nothing passes from note to note.
  const cache = new BoundedCache(CACHE_CHARACTERS);

  function typesetNote(formulas: readonly Formula[]): TypesetFormula[] {
    const definitions = copyDefinitions(shared);
    const numbering = new Numbering();
    const prepared = formulas.map(({ tex, display }) => {
      const source = stripTexComments(tex).trim();
      const translation = attempt(() => prepare(source, display, definitions));
      return {
        source,
        display,
        translation,
        labels: translation instanceof TexError ? [] : numbering.add(translation),
      };
    });
    return prepared.map(({ source, display, translation, labels }) => {
      const failed = ({ message }: TexError): TypesetFormula => ({
        html: "",
        error: message,
        source,
        labels,
        unknownLabels: [],
      });
      if (translation instanceof TexError) return failed(translation);
      const html = attempt(() => {
        const tex = numbering.complete(translation, display).trimStart();
        if (tex === "") return "";
        const markup = cache.remember(`${Number(display)}${tex}`, () => renderTex(tex, display));
        return finishHtml(markup, source, translation.slots);
      });
      if (html instanceof TexError) return failed(html);
      return { html, source, labels, unknownLabels: numbering.unknownLabels(translation) };
    });
  }

  return { preambleProblems: problems, typesetNote };
}

function prepare(source: string, display: boolean, definitions: Definitions): Translation {
  const tokens = tokenize(source);
  if (tokens.length > MAX_TOKENS) throw new TexError("The formula is too long. Split it up.");
  return translate(parseTree(expand(tokens, { ...definitions, display })), display);
}

function attempt<Result>(action: () => Result): Result | TexError {
  try {
    return action();
  } catch (error) {
    if (error instanceof TexError) return error;
    throw error;
  }
}
