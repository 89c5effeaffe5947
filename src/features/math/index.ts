import { warning } from "../../common/diagnostic.ts";
import { toVaultPath } from "../../vault/paths.ts";
import type { Feature, SettingsSource } from "../feature.ts";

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

interface Preamble {
  path: string;
  tex: string;
}

/** The TeX that every formula can rely on. It is read, and never published. */
export function readPreamble({ config, lineOf, readText, report }: SettingsSource): Preamble {
  const configured = config.math.preamble;
  const path = toVaultPath(configured ?? "preamble.sty");
  const file = readText(path);
  if (file && "text" in file) return { path, tex: file.text };
  if (file) {
    const message = `The preamble cannot be read (${file.error}), so formulas go without its definitions. Check that you can open it.`;
    report(warning("preamble", message, { file: path }));
  } else if (configured !== undefined) {
    const message = `The preamble "${configured}" is not in the vault. Write its path from the vault's folder.`;
    report(warning("preamble", message, lineOf("math", "preamble")));
  }
  return { path, tex: "" };
}
