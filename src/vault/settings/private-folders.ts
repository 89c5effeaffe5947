import { join } from "#path";
import { UserError } from "../../common/diagnostic.ts";
import type { FileSystem } from "../../host/file-system.ts";
import { enclosingFolders } from "./enclosing.ts";
import { toVaultPath } from "../paths.ts";
import { matchFolder } from "../files/patterns.ts";
import { readSettingsFile, type JsonObject } from "./settings-file.ts";
import { refuseOffloaded } from "../files/sync-warnings.ts";

export type FolderSource = "templates" | "templater" | "obsidian-publish";

/** A folder that the settings of Obsidian or a plugin keep private. */
export interface PrivateFolder {
  by: FolderSource;
  /** Relative to the vault. Empty for the whole vault. */
  folder: string;
  /** The settings file that names the folder, relative to the vault. */
  file: string;
}

interface SourceSettings {
  /** The settings file's path in `.obsidian/`. */
  name: string;
  /** The only key that is read. */
  key: string;
  names: string;
  remedy: string;
}

export const FOLDER_SOURCES: Record<FolderSource, SourceSettings> = {
  templates: {
    name: "templates.json",
    key: "folder",
    names: "the templates folder, which stays private",
    remedy: "Choose the folder again in Obsidian under Settings > Templates",
  },
  templater: {
    name: "plugins/templater-obsidian/data.json",
    key: "templates_folder",
    names: "Templater's folder, which stays private",
    remedy: "Choose the folder again in Obsidian under Settings > Templater",
  },
  "obsidian-publish": {
    name: "publish.json",
    key: "excluded",
    names: "the folders that Obsidian Publish excludes, which stay private",
    remedy: "Choose the excluded folders again in Obsidian under Publish changes > Manage publish filters",
  },
};

/** Reads the settings of the vault, and of any vault around it. Throws if one of those files cannot be read. */
export function readPrivateFolders(fs: FileSystem, root: string): PrivateFolder[] {
  return vaultsAround(fs, root).flatMap(({ up, down }) =>
    (Object.keys(FOLDER_SOURCES) as FolderSource[]).flatMap((by) => {
      const file = `${up}.obsidian/${FOLDER_SOURCES[by].name}`;
      refuseOffloaded(fs, root, file);
      const folders = foldersIn(readSettingsFile(fs, join(root, file)), by) ?? refuse(by, file);
      return folders.flatMap((folder): PrivateFolder[] => {
        if (folder === "" || matchFolder(folder)(`${down}/`)) return [{ by, folder: "", file }];
        if (down === "") return [{ by, folder, file }];
        const inside = folder.split("/").slice(down.split("/").length).join("/");
        return matchFolder(down)(folder) ? [{ by, folder: inside, file }] : [];
      });
    }),
  );
}

/** The settings file of Obsidian Publish, from the vault, if there is one. */
export function findPublishSettings(fs: FileSystem, root: string): string | undefined {
  return vaultsAround(fs, root)
    .map(({ up }) => `${up}.obsidian/${FOLDER_SOURCES["obsidian-publish"].name}`)
    .find((file) => fs.exists(join(root, file)));
}

function vaultsAround(fs: FileSystem, root: string): { up: string; down: string }[] {
  const enclosing = enclosingFolders(root).filter(({ folder }) => fs.exists(join(folder, ".obsidian")));
  return [{ up: "", down: "" }, ...enclosing];
}

/** Undefined if the settings are damaged. */
function foldersIn(values: JsonObject | undefined, by: FolderSource): string[] | undefined {
  if (!values) return undefined;
  const isList = by === "obsidian-publish";
  const value = values[FOLDER_SOURCES[by].key] ?? "";
  const typed: unknown[] = isList && Array.isArray(value) ? value : [value];
  if (!typed.every((name) => typeof name === "string")) return undefined;
  // A name may really end in a space, so Publish's are not trimmed.
  if (isList) return typed.filter((name) => name.trim() !== "").map(toVaultPath);
  // "/" is how a templates plugin says that no folder was chosen.
  return typed.map((name) => toVaultPath(name.trim())).filter((name) => name !== "");
}

function refuse(by: FolderSource, file: string): never {
  const { names, remedy } = FOLDER_SOURCES[by];
  const message = `This file names ${names}, and it cannot be read. ${remedy}, or delete the file.`;
  throw new UserError(2, { code: "obsidian-settings", file, message });
}
