import { warning } from "../../common/diagnostic.ts";
import { toVaultPath } from "../../vault/paths.ts";
import type { SettingsSource } from "../feature.ts";

export interface Preamble {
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
