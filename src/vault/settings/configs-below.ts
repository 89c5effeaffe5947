import { UserError } from "../../common/diagnostic.ts";
import { folderOf, nameOf } from "../paths.ts";
import { matchExcluded } from "../files/patterns.ts";
import type { VaultFile } from "../files/scan.ts";
import { CONFIG_NAMES } from "../../config/find.ts";

/** A config file in a folder of the vault would go unread, and it suggests that this folder is the real vault. */
export function refuseConfigsBelow(files: readonly VaultFile[], exclude: readonly string[]): void {
  const isExcluded = matchExcluded(exclude);
  const problems = files
    .filter(({ path, kind }) => kind === "attachment" && CONFIG_NAMES.includes(nameOf(path).toLowerCase()))
    .filter(({ path, otherPaths = [] }) => path.includes("/") && ![path, ...otherPaths].some(isExcluded))
    .map(({ path }) => ({
      code: "config-below",
      file: path,
      message: `"${path}" says what stays private, but only the settings at the top of the vault are read. If "${folderOf(path)}" is your vault, name that folder in the command. Otherwise move the file to the top, or add its folder to "exclude".`,
    }));
  if (problems.length > 0) throw new UserError(2, ...problems);
}
