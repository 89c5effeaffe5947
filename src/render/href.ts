import { encodePath, encodeSegment } from "../common/urls.ts";
import type { SiteUrl, Target } from "../model/types.ts";

/** Writes the links of one page: relative ones without a base URL, and absolute ones from its path with one. */
export class Hrefs {
  /** The path from this page to the site's root. */
  readonly root: string;
  private readonly pageUrl: SiteUrl | undefined;

  constructor(root: string, pageUrl?: SiteUrl) {
    this.root = root;
    this.pageUrl = pageUrl;
  }

  static forPage(url: SiteUrl, basePath: string | undefined): Hrefs {
    return new Hrefs(basePath ?? ("../".repeat(url.split("/").length - 1) || "./"), url);
  }

  to(url: SiteUrl): string {
    return this.root + encodePath(url);
  }

  /** An attachment's fragment is passed on. */
  toFile(url: SiteUrl, fragment: string | undefined): string {
    return this.to(url) + (fragment === undefined ? "" : `#${fragment.replace(/[^\w=&,:.#-]+/g, encodeSegment)}`);
  }

  toTarget({ to, anchor }: Target): string {
    if (anchor === undefined) return this.to(to.url);
    if (to.kind === "attachment") return this.toFile(to.url, anchor);
    return `${to.url === this.pageUrl ? "" : this.to(to.url)}#${encodeSegment(anchor)}`;
  }
}
