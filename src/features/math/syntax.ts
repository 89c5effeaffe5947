import type { Token } from "markdown-it";
import { lineOf, renderAs, type NoteEnv } from "../../markdown/env.ts";
import { languageOf } from "../../markdown/rules/fence.ts";
import { renderTexSource } from "../../markdown/rules/math.ts";
import type { Syntax } from "../../markdown/syntax.ts";
import { isDisplayFormula, renderFormula } from "./formula.ts";
import type { Typesetter } from "./tex/typeset.ts";

/**
 * Typesets `$…$`, `$$…$$` and `math` fences. The core parser finds the formulas, since it must strip their comments.
 */
export function createSyntax(preamble: string): Syntax {
  let typesetter: Typesetter | undefined;

  async function load(): Promise<void> {
    typesetter ??= (await import("./tex/typeset.ts")).createTypesetter(preamble);
  }

  function render(token: Token, note: NoteEnv, tag: "span" | "div", attributes = ""): string {
    // A query's value may hold the only formula of a site.
    if (!typesetter) return renderTexSource(token, tag, attributes);
    if (!token.meta?.typeset) typesetAll(typesetter, note);
    return renderFormula(token, note, tag, attributes);
  }

  return {
    rules: (md) => renderAs(md, "math", (token, note) => render(token, note, "span")),
    fences: { math: { render: ({ token, note }, attributes) => render(token, note, "div", attributes) } },
    async prepare(note) {
      if (!typesetter && formulasOf(note).length > 0) await load();
    },
    prepareForFragments: load,
  };
}

function formulasOf({ fences, formulas }: NoteEnv): Token[] {
  return fences.filter((token) => languageOf(token) === "math").concat(formulas);
}

function typesetAll(typesetter: Typesetter, note: NoteEnv): void {
  // A macro applies from its definition on, so formulas are typeset in the order of the file.
  const tokens = formulasOf(note).sort((a, b) => lineOf(a, note) - lineOf(b, note));
  const formulas = tokens.map((token) => ({ tex: token.content, display: isDisplayFormula(token) }));
  typesetter.typesetNote(formulas).forEach((typeset, index) => {
    tokens[index]!.meta = { ...tokens[index]!.meta, typeset };
  });
}
