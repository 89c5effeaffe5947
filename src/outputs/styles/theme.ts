import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath, readPackageJson } from "../../common/package.ts";
import { ASSET_FOLDER } from "../../model/urls/url-space.ts";

/** Written by `npm run build`. Each file has a hash of its content in its name. */
interface AssetList {
  entries: Record<string, string>;
  /** The files that every site gets, under `core`, and those that each feature needs. */
  groups: Record<string, string[]>;
  /** In the order in which their stylesheets apply. */
  features: { name: string; styles?: string; isHeavy?: true }[];
}

/** The theme's bundled styles, scripts and fonts. */
export class ThemeAssets {
  /** The path of each entry, from the site's root. */
  readonly paths: Record<string, string>;
  private readonly folder = packagePath("dist/theme");
  readonly list = readPackageJson<AssetList>("dist/theme/assets.json");

  constructor() {
    this.paths = Object.fromEntries(
      Object.entries(this.list.entries).map(([name, file]) => [name, ASSET_FOLDER + file]),
    );
  }

  read(entry: string): string {
    return this.readFile(this.list.entries[entry]!);
  }

  readFile(file: string): string {
    return readFileSync(join(this.folder, file), "utf8");
  }

  /** The files that every site gets, and those that these features need. */
  filesFor(features: Iterable<string>): string[] {
    return [...new Set(["core", ...features].flatMap((group) => this.list.groups[group] ?? []))];
  }

  diskPathOf(file: string): string {
    return join(this.folder, file);
  }
}
