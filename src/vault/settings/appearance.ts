import { decodeLatin1, encodeUtf8, isUtf8 } from "#bytes";
import { isAbsolute, join, relative } from "#path";
import { decodeText } from "../../common/decode.ts";
import { systemErrorCode, warning, type Diagnostic } from "../../common/diagnostic.ts";
import type { FileSystem } from "../../host/file-system.ts";
import { extensionOf, folderOf, nameOf, toVaultPath } from "../paths.ts";
import { matchExcluded } from "../files/patterns.ts";

const SNIPPET_FOLDER = ".obsidian/snippets";

export interface Stylesheet {
  /** From the vault's root. */
  path: string;
  css: string;
}

/** The enabled snippets that may be published, in their order. */
export function readSnippets(
  fs: FileSystem,
  root: string,
  names: string[],
  exclude: string[],
  diagnostics: Diagnostic[],
): Stylesheet[] {
  if (names.length === 0) return [];
  const isExcluded = matchExcluded(exclude);
  // Excluding a folder of notes that is called "Snippets" says nothing about Obsidian's.
  const isExcludedByPath = matchExcluded(exclude.filter((pattern) => /\.obsidian|\.css/i.test(pattern)));
  const snippets: Stylesheet[] = [];
  for (const name of new Set(names)) {
    const file = `${SNIPPET_FOLDER}/${name}.css`;
    const notice = (message: string): number =>
      diagnostics.push({ severity: "notice", code: "snippet", file, message });
    try {
      const diskPath = fs.realPath(join(root, file));
      const inside = relative(fs.realPath(root), diskPath);
      const target = toVaultPath(inside);
      if (isAbsolute(inside) || target.startsWith("../") || extensionOf(target) !== "css") {
        const message =
          "This snippet is a link to something other than a stylesheet in the vault, so it is left out. Put a copy in its place.";
        diagnostics.push(warning("snippet", message, { file }));
      } else if (isExcludedByPath(file) || isExcluded(folderOf(target) === SNIPPET_FOLDER ? nameOf(target) : target)) {
        notice(`This snippet is left out, because "exclude" names it.`);
      } else if (fs.stat(diskPath).isFile()) {
        snippets.push({ path: file, css: decodeCss(fs.read(diskPath)) });
      }
    } catch (error) {
      const code = systemErrorCode(error);
      if (code === undefined) throw error;
      notice(
        code === "ENOENT" || code === "ENOTDIR"
          ? "This snippet is switched on in Obsidian, but its file is missing. Restore the file if you want its styles."
          : `This snippet cannot be read (${code}), so it is left out. Check that you can open it.`,
      );
    }
  }
  return snippets;
}

/** Decodes a stylesheet, and removes its `@charset`, which no longer applies. */
export function decodeCss(bytes: Uint8Array): string {
  const declared = /^@charset "([\w-]+)";/.exec(decodeLatin1(bytes, 0, 50))?.[1];
  const text = declared && !isUtf8(bytes) ? decodeAs(declared, bytes) : undefined;
  return (text ?? decodeText(bytes)).replace(/^@charset[^;\n]*;/i, "");
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  // `decodeText` handles these encodings better, whatever the file declares.
  if (/^utf|1252|8859-1$|latin1/i.test(encoding)) return undefined;
  try {
    return decodeText(encodeUtf8(new TextDecoder(encoding).decode(bytes)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return undefined;
  }
}
