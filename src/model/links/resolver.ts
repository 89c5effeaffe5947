import { compareCodePoints } from "../../common/text.ts";
import { defineIndex, type Index } from "../../incremental/indexes.ts";
import type { Link } from "../../markdown/compiled.ts";
import { folderOf, nameOf, type VaultPath } from "../../vault/paths.ts";
import type { ModelContext } from "../context.ts";
import type { Identity, Sources } from "../sources.ts";

/** Finds the file that a link means, as Obsidian does. It knows every path of the vault, private ones too. */
export class Resolver {
  private readonly sources: Sources;
  private readonly byName: Index<VaultPath>;
  private readonly byAlias: Index<VaultPath>;

  constructor({ values, sources }: ModelContext) {
    this.sources = sources;
    this.byName = defineIndex<VaultPath, undefined>(values, "names", {
      members: () => sources.paths(),
      partOf: () => undefined,
      keysOf: (_, path) => [nameOf(foldCase(path))],
      compare: compareCodePoints,
    });
    this.byAlias = defineIndex<VaultPath, Identity>(values, "aliases", {
      members: () => sources.paths(),
      partOf: (path) => sources.identity(path),
      keysOf: (identity) => publicAliases(identity).map((alias) => foldCase(alias.normalize("NFC"))),
      compare: compareCodePoints,
    });
  }

  resolve(link: Pick<Link, "path" | "asUrl">, from: VaultPath): VaultPath | undefined {
    return link.path === "" ? from : this.find(link, folderOf(from));
  }

  private find({ path, asUrl }: Pick<Link, "path" | "asUrl">, folder: string): VaultPath | undefined {
    const target = path.normalize("NFC").replaceAll("\\", "/");
    const found =
      (nameOf(target).includes(".") ? this.findFile(target, folder, asUrl) : undefined) ??
      this.findFile(`${target}.md`, folder, asUrl) ??
      this.findAlias(target);
    // As in `photo.png?raw=true`.
    const query = asUrl ? target.lastIndexOf("?") : -1;
    return found ?? (query > 0 ? this.find({ path: target.slice(0, target.indexOf("?")), asUrl }, folder) : undefined);
  }

  private findFile(target: string, folder: string, asUrl: boolean | undefined): VaultPath | undefined {
    if (target.startsWith("/")) return this.exactly(join("", target));
    if (/^\.\.?\//.test(target)) return this.exactly(join(folder, target));
    return (
      (asUrl ? this.exactly(join(folder, target)) : undefined) ?? this.exactly(target) ?? this.bySuffix(target, folder)
    );
  }

  private exactly(wanted: string | undefined): VaultPath | undefined {
    if (wanted === undefined) return undefined;
    const folded = foldCase(wanted);
    const named = this.byName.get(nameOf(folded));
    if (named.includes(wanted as VaultPath)) return wanted as VaultPath;
    return named.find((path) => foldCase(path) === folded);
  }

  private bySuffix(target: string, folder: string): VaultPath | undefined {
    const suffix = `/${foldCase(target)}`;
    const isNear = (path: string): number => Number(path.startsWith(folder) && path[folder.length] === "/");
    const isExact = (path: string): number => Number(path.endsWith(target));
    let best: VaultPath | undefined;
    for (const path of this.byName.get(nameOf(suffix))) {
      if (!foldCase(path).endsWith(suffix)) continue;
      const worse =
        best !== undefined &&
        (isNear(best) - isNear(path) ||
          path.length - best.length ||
          isExact(best) - isExact(path) ||
          compareCodePoints(path, best)) > 0;
      if (!worse) best = path;
    }
    return best;
  }

  private findAlias(target: string): VaultPath | undefined {
    let named = this.byAlias.get(foldCase(target));
    if (named.length === 0) named = this.byAlias.get(foldCase(target).replace(/\.md$/, ""));
    return named.find((path) => publicAliases(this.sources.identity(path)).includes(target)) ?? named[0];
  }
}

function publicAliases(identity: Identity): string[] {
  return "aliases" in identity && !identity.needs && !identity.hasPassword && !identity.embedOnly
    ? identity.aliases
    : [];
}

/** The lower case of Σ depends on what follows it, and so on whether a name has its extension. */
function foldCase(name: string): string {
  return name.toLowerCase().replaceAll("ς", "σ");
}

/** Undefined if the path climbs out of the vault. */
function join(folder: string, relative: string): string | undefined {
  const segments = folder ? folder.split("/") : [];
  for (const segment of relative.split("/")) {
    if (segment === "..") {
      if (segments.pop() === undefined) return undefined;
    } else if (segment !== "." && segment !== "") {
      segments.push(segment);
    }
  }
  return segments.join("/");
}
