import { FeatureFinder } from "../markdown/feature-finder.ts";

/** A feature as `npm run build` lists it beside the theme's files. */
export interface BundledFeature {
  name: string;
  classes: string[];
  /** The name of its bundled stylesheet. */
  styles?: string;
  isHeavy?: true;
}

/**
 * A feature's stylesheet counts as a part of the theme's: wherever a page links that one, the stylesheets of the page's
 * features follow it. So every template gets them, one that a user wrote or copied too, and always before the snippets.
 */
export class FeatureStyles {
  readonly finder: FeatureFinder;
  private readonly features: BundledFeature[];
  private readonly themeSheet: string;

  constructor(features: BundledFeature[], themeSheet: string) {
    this.finder = new FeatureFinder(features);
    this.features = features;
    this.themeSheet = themeSheet;
  }

  /** The features whose files a site gets where it cannot, or must not, tell whether it uses them. */
  lightFeatures(): string[] {
    return this.features.filter(({ isHeavy }) => !isHeavy).map(({ name }) => name);
  }

  /** The stylesheets that this HTML needs, of those that the site has. */
  sheetsFor(html: string, isOnSite: (feature: string) => boolean): string[] {
    const used = this.finder.inHtml(html);
    return this.features.flatMap(({ name, styles }) => (styles && used.includes(name) && isOnSite(name) ? styles : []));
  }

  /** Adds the links to a finished page. */
  link(page: string, isOnSite: (feature: string) => boolean): string {
    const at = page.indexOf(this.themeSheet);
    if (at === -1) return page;
    const [start, end] = [page.lastIndexOf("<", at), page.indexOf(">", at) + 1];
    const tag = page.slice(start, end);
    if (!/^<link\s/i.test(tag)) return page;
    // A template may link one itself.
    const isLinked = (sheet: string): boolean => page.includes(sheet);
    const sheets = this.sheetsFor(page, isOnSite).filter((sheet) => !isLinked(sheet));
    const links = sheets.map((sheet) => `\n${tag.replace(this.themeSheet, sheet)}`).join("");
    return links ? page.slice(0, end) + links + page.slice(end) : page;
  }
}
