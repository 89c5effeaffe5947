import { decodeText } from "../../common/decode.ts";
import type { Assets } from "../../host/host.ts";
import type { CustomText } from "../../vault/files/custom-files.ts";

const THEME_FOLDER = "theme/templates";
/** Macros are templates under this name, so that any template can import them. */
export const MACRO_FOLDER = "macros/";

export type TemplateFile = Omit<CustomText, "diskPath">;

export function readThemeTemplates(assets: Assets): TemplateFile[] {
  return assets.list(THEME_FOLDER).map((name) => {
    const file = `${THEME_FOLDER}/${name}`;
    return { name, file, source: decodeText(assets.read(file)) };
  });
}

/** The macros that a note can call, each with the first file that defines it. A `_name` is private to its file. */
export function findMacros(files: TemplateFile[]): Map<string, string> {
  const macros = new Map<string, string>();
  for (const { name: file, source } of files.filter(({ name }) => name.startsWith(MACRO_FOLDER))) {
    for (const [, name] of source.replace(/\{#[^]*?#\}/g, "").matchAll(/\{%-?\s*macro\s+([A-Za-z]\w*)\s*\(/g)) {
      if (!macros.has(name!)) macros.set(name!, file);
    }
  }
  return macros;
}
