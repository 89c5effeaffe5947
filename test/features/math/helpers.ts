import { expect } from "vitest";
import { createTypesetter, type TypesetFormula } from "../../../src/features/math/tex/typeset.ts";

export const tex = String.raw;

export function typeset(formulas: string[], { preamble = "", display = true } = {}): TypesetFormula[] {
  return createTypesetter(preamble).typesetNote(formulas.map((source) => ({ tex: source, display })));
}

/** The markup of a formula that must not fail, without the annotation that repeats its source. */
export function markup(formula: TypesetFormula | undefined): string {
  expect(formula?.error).toBeUndefined();
  return formula!.html.replace(/<annotation[^]*<\/annotation>/, "");
}

/** The characters that a reader sees. */
export function shown(formula: TypesetFormula | undefined): string {
  return markup(formula).replace(/<math[^]*<\/math>|<[^>]*>|[\s\u200b]/g, "");
}
