import { warning, type Diagnostic } from "../common/diagnostic.ts";
import { shortHash } from "../common/hash.ts";
import { encodePath } from "../common/urls.ts";
import type { SiteUrl } from "../model/types.ts";
import { ASSET_FOLDER, type UrlSpace } from "../model/urls/url-space.ts";
import type { SiteStyles } from "../render/context.ts";
import type { CustomFile, CustomText } from "../vault/files/custom-files.ts";
import { defineOutput, literalOutput, type Output } from "./output.ts";

/** The files of `.coldframe/`. */
export interface CustomFiles {
  /** The templates and the macros. */
  templates: CustomText[];
  styles: CustomText[];
  scripts: CustomText[];
  data: CustomText[];
  /** `version` changes with the content, which may be too large to read in every build. */
  statics: (CustomFile & { version: string })[];
}

const staticFile = defineOutput<{ diskPath: string; version: string }>("static file", (_, { diskPath }) => ({
  content: { copyOf: diskPath },
}));

/** Each file keeps its path below `static/`. A page wins a clash with it, and it wins over generated files. */
export function staticOutputs(statics: CustomFiles["statics"], urls: UrlSpace, diagnostics: Diagnostic[]): Output[] {
  return statics.flatMap(({ name, file, diskPath, version }) => {
    const holder = name.toLowerCase().startsWith(ASSET_FOLDER) ? "the theme" : urls.holderOf(name as SiteUrl);
    if (holder === undefined && urls.take(name as SiteUrl, file)) return staticFile(name, { diskPath, version });
    diagnostics.push(
      warning("url-collision", `"${holder}" has the address /${name}, so this file is left out. Rename one of them.`, {
        file,
      }),
    );
    return [];
  });
}

/** Every page loads the files directly in `scripts/`. Files in subfolders keep their names, so they can be imported. */
export function planScripts(scripts: CustomText[]): { outputs: Output[]; loaded: SiteStyles["scripts"] } {
  const loaded: SiteStyles["scripts"] = [];
  const outputs = scripts.map(({ name, source }) => {
    const isEntry = !name.includes("/");
    const path = `${ASSET_FOLDER}scripts/${isEntry ? name.replace(/\.m?js$/i, `-${shortHash(source)}.js`) : name}`;
    if (isEntry) loaded.push({ path: encodePath(path), module: /\.mjs$/i.test(name) });
    return literalOutput(path, source);
  });
  return { outputs, loaded };
}
