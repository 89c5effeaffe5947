import { warning, type Diagnostic } from "../../common/diagnostic.ts";
import type { ConfigPlace } from "../../config/config.ts";
import { parseWikilink } from "../../markdown/link-syntax.ts";
import type { WrittenPath } from "../../model/listed.ts";
import type { Model } from "../../model/model.ts";
import type { SiteUrl } from "../../model/types.ts";
import { UrlSpace } from "../../model/urls/url-space.ts";
import type { VaultPath } from "../../vault/paths.ts";

export const ROOT = "" as VaultPath;

/** The attachments that the config and the stylesheets refer to. It knows only files that may be public. */
export class StyleFiles {
  /** The attachments that were published here and that no note uses. */
  readonly published = new Map<VaultPath, { url: SiteUrl; usedBy?: VaultPath }>();
  readonly space: UrlSpace;
  readonly problems: Diagnostic[] = [];
  private readonly model: Model;

  constructor(model: Model) {
    this.model = model;
    this.space = new UrlSpace(model.addresses().space);
  }

  find(link: WrittenPath, from = ROOT): VaultPath | undefined {
    const path = this.model.resolver.resolve(link, from);
    return path !== undefined && this.model.sources.identity(path).kind === "attachment" ? path : undefined;
  }

  /** The file that a setting names, by its path or as a wikilink. */
  named(typed: string, kind: string, fits: (path: string) => boolean, place: ConfigPlace): VaultPath | undefined {
    const path = this.find({ path: typed }) ?? this.find(parseWikilink(typed.replace(/^!?\[\[|\]\]$/g, "")));
    if (path && fits(path)) return path;
    const message = `"${typed}" is missing, excluded or not a ${kind}, so it is not used. Name a ${kind} file in the vault.`;
    this.problems.push(warning("look-file", message, place));
    return undefined;
  }

  /** Publishes the file, unless a note already has. */
  publish(path: VaultPath, usedBy?: VaultPath): SiteUrl {
    let url = this.model.addresses().attachments.get(path) ?? this.published.get(path)?.url;
    if (!url) this.published.set(path, { url: (url = this.space.claim(this.space.attachmentUrl(path), path)), usedBy });
    return url;
  }
}
