import type { Diagnostic } from "../../common/diagnostic.ts";
import { shortHash } from "../../common/hash.ts";
import { encodePath, encodeSegment, isExternalUrl } from "../../common/urls.ts";
import { ASSET_FOLDER } from "../../model/urls/url-space.ts";
import { linkFromUrl } from "../../markdown/link-syntax.ts";
import { decodeCss, type Stylesheet } from "../../vault/settings/appearance.ts";
import type { CustomText } from "../../vault/files/custom-files.ts";
import { extensionOf, type VaultPath } from "../../vault/paths.ts";
import { parseCss, type CssReference } from "./css.ts";
import { ROOT, type StyleFiles } from "./files.ts";
import type { CustomFiles } from "../custom-files.ts";
import { siteValues, type Site } from "../site.ts";
import { literalOutput, type Output } from "../output.ts";

/** Replaces a reference to a missing or private file. It looks the same for both, and causes no request. */
const NOTHING = 'url("data:text/css,")';

/** Parsing is cached: a theme can be megabytes long, and is linked again whenever attachments or tags change. */
const parsed = siteValues(({ values, model }) => ({
  file: values.derive("stylesheet", (path) => decodeCss(model.sources.bytes(path))),
  last: new Map<string, { css: string; result: ReturnType<typeof parseCss> }>(),
}));

/** Each stylesheet is a file of its own, so that a broken one spoils no other and its `@import` still comes first. */
export class Stylesheets {
  readonly outputs = new Map<string, Output>();
  /** The vault's stylesheets that were added, each with its site path. That is unset while its imports are followed. */
  readonly sources = new Map<VaultPath, string | undefined>();
  private readonly site: Site;
  private readonly statics: CustomFiles["statics"];
  private readonly files: StyleFiles;

  constructor(site: Site, statics: CustomFiles["statics"], files: StyleFiles) {
    this.site = site;
    this.statics = statics;
    this.files = files;
  }

  /** Each of these returns the path in the site, unless there is nothing to load. */
  addText(name: string, css: string): string | undefined {
    if (css.trim() === "") return undefined;
    const path = `${ASSET_FOLDER}${name}-${shortHash(css)}.css`;
    this.outputs.set(path, literalOutput(path, css));
    return path;
  }

  addSnippet(snippet: Stylesheet): string | undefined {
    // A snippet's problems are only notices, since Obsidian ignores them too.
    return this.addText("snippet", this.link(snippet, ROOT, "notice"));
  }

  addCustom({ file, source }: CustomText): string | undefined {
    return this.addText("own", this.link({ path: file, css: source }, ROOT, "warning"));
  }

  addFile(file: VaultPath): string | undefined {
    if (!this.sources.has(file)) {
      this.sources.set(file, undefined);
      const css = parsed(this.site).file(file);
      this.sources.set(file, this.addText("publish", this.link({ path: file, css }, file, "warning")));
    }
    return this.sources.get(file);
  }

  private link({ path: file, css }: Stylesheet, from: VaultPath, severity: Diagnostic["severity"]): string {
    const { last } = parsed(this.site);
    if (last.get(file)?.css !== css) last.set(file, { css, result: parseCss(this.site.theme, css) });
    const { parts, unknownIcons } = last.get(file)!.result;
    for (const { name, line } of unknownIcons) {
      const message = `There is no icon "${name}", so the callout keeps its usual one. Choose a name from lucide.dev.`;
      this.files.problems.push({ severity: "notice", code: "callout-icon", file, line, message });
    }
    const linked = parts.map((part) => {
      if (typeof part === "string") return part;
      const url = this.urlOf(part, from);
      if (url !== undefined) return url;
      const message = `"${part.url}" is missing or private, so the styles go without it. Name a file in the vault.`;
      this.files.problems.push({ severity, code: "look-file", file, line: part.line, message });
      return NOTHING;
    });
    return linked.join("");
  }

  private urlOf({ url, isImport, line }: CssReference, from: VaultPath): string | undefined {
    const link = linkFromUrl(url, line);
    // A static file may be named by its path in the site, or relative to `.coldframe/styles/`.
    const inSite = link.path.replace(/^(?:\.{0,2}\/)+/, "");
    const isStatic = (name: string): boolean => name === inSite || `static/${name}` === inSite;
    const staticFile = this.statics.find(({ name }) => isStatic(name));
    if (staticFile) return `url("../${encodePath(staticFile.name)}")`;
    const file = isExternalUrl(url) ? undefined : this.files.find(link, from);
    if (!file) return undefined;
    if (extensionOf(file) === "css") {
      const path = this.addFile(file);
      return path === undefined ? NOTHING : `url("${path.slice(ASSET_FOLDER.length)}")`;
    }
    if (isImport) return undefined;
    const fragment = link.fragment === undefined ? "" : `#${encodeSegment(link.fragment)}`;
    return `url("../${encodePath(this.files.publish(file))}${fragment}")`;
  }
}
