import type { Feature } from "../feature.ts";
import { readPreamble, type Preamble } from "./settings.ts";

/** Formulas, typeset with KaTeX. */
export const math: Feature<Preamble> = {
  name: "math",
  classes: ["math"],
  readSettings: readPreamble,
  async checkSettings({ path, tex }) {
    if (tex === "") return [];
    const { preambleProblems } = (await import("./tex/typeset.ts")).createTypesetter(tex);
    return preambleProblems.map((problem) => ({ ...problem, file: path }));
  },
  syntax: async ({ tex }) => (await import("./syntax.ts")).createSyntax(tex),
  browser: { styles: "math.css", isHeavy: true },
};
