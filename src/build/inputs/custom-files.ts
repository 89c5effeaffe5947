import { join } from "#path";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { hashFile } from "../../common/hash.ts";
import type { LoadedConfig } from "../../config/config.ts";
import type { Host } from "../../host/host.ts";
import { MACRO_FOLDER } from "../../render/templates/files.ts";
import type { CustomFiles } from "../../outputs/custom-files.ts";
import {
  listCustomFiles,
  readOrWarn,
  withText,
  type CustomFile,
  type CustomText,
} from "../../vault/files/custom-files.ts";
import { extensionOf } from "../../vault/paths.ts";
import { CLOCK_RESOLUTION_MS } from "../cache/file-hashes.ts";

/**
 * These folders must be readable. Otherwise the theme's templates would be used, and could show what the user's leave
 * out.
 */
const NEEDED = ["templates", "macros"];

/** Reads the user's templates, styles, scripts, data and static files in `.coldframe/`. */
export function readCustomFiles(
  host: Host,
  { folder, config }: LoadedConfig,
  vault: string,
  diagnostics: Diagnostic[],
): CustomFiles {
  // `exclude` applies to files that are published as they are, and not to templates.
  const list = (kind: string, endings: string[], exclude = config.exclude): CustomFile[] =>
    listCustomFiles(host.fs, join(folder, kind), vault, exclude, diagnostics, !NEEDED.includes(kind)).filter(
      ({ name, file }) => {
        if (endings.length === 0 || endings.includes(extensionOf(name))) return true;
        const message = `This is not used, because ${kind}/ takes only .${endings.join(", .")} files. Those in static/ go into the site as they are.`;
        diagnostics.push({ severity: "notice", code: "own-file", file, message });
        return false;
      },
    );
  const macros = list("macros", ["njk"], []).map((file) => ({ ...file, name: MACRO_FOLDER + file.name }));
  const read = (file: CustomFile): CustomText => withText(host.fs, file, diagnostics);
  const readable = <Item>(files: CustomFile[], open: (file: CustomFile) => Item): Item[] =>
    files.flatMap((file) => readOrWarn(file.file, diagnostics, () => [open(file)]));
  return {
    templates: [...list("templates", ["njk", "html", "svg"], []), ...macros].map(read),
    styles: readable(list("styles", ["css"]), read),
    scripts: readable(list("scripts", ["js", "mjs"]), read),
    data: readable(list("data", ["yaml", "yml", "json", "toml", "csv", "tsv"]), read),
    statics: readable(list("static", []), (file) => ({ ...file, version: versionOf(host, file) })),
  };
}

/** A static file may be large, so it is hashed only if it changed too recently for its times to be trusted. */
function versionOf({ fs, now }: Host, { diskPath }: CustomFile): string {
  fs.checkReadable(diskPath);
  const { size, mtimeMs, ctimeMs } = fs.stat(diskPath);
  return Math.max(mtimeMs, ctimeMs) < now() - CLOCK_RESOLUTION_MS
    ? `${size} ${mtimeMs} ${ctimeMs}`
    : hashFile(fs, diskPath);
}
