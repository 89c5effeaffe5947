import type { Body, Piece } from "./compiled.ts";

/** The signs by which content is known to use a feature. */
export interface FeatureSigns {
  name: string;
  /** An element with one of these classes needs the feature's stylesheet and script. */
  classes?: string[];
  /** By the language of the fence. */
  queries?: Record<string, unknown>;
}

/** Finds the features that content uses. It reads finished HTML, so an author's own markup counts too. */
export class FeatureFinder {
  private readonly features: readonly FeatureSigns[];
  private readonly pattern: RegExp;

  constructor(features: readonly FeatureSigns[]) {
    this.features = features;
    const names = features.flatMap(({ classes = [] }) => classes).join("|") || "(?!)";
    // It matches an attribute up to the last class that a feature has.
    this.pattern = new RegExp(`class=["'](?:[^"'<>]{0,300}\\s)?(?:${names})(?=[\\s"'])`, "g");
  }

  /** Returns the features in the order of the list of features. */
  inHtml(html: string): string[] {
    return this.namesOf(this.classesIn(html), []);
  }

  /** A query counts as a use of its language's feature, whatever its result will be. */
  inBody({ pieces, footnotes, queries }: Body): string[] {
    const html = [pieces, ...footnotes].map(htmlOf).join("");
    return this.namesOf(this.classesIn(html), queries);
  }

  private classesIn(html: string): Set<string> {
    return new Set([...new Set(html.match(this.pattern))].flatMap((attribute) => attribute.split(/[\s"']/)));
  }

  private namesOf(found: Set<string>, used: Body["queries"]): string[] {
    const isUsed = ({ classes = [], queries = {} }: FeatureSigns): boolean =>
      classes.some((name) => found.has(name)) || used.some(({ language }) => Object.hasOwn(queries, language));
    if (found.size === 0 && used.length === 0) return [];
    return this.features.filter(isUsed).map(({ name }) => name);
  }
}

function htmlOf(pieces: Piece[]): string {
  let html = "";
  for (const piece of pieces) {
    if (typeof piece === "string") html += piece;
    else if (piece.kind === "opaque") html += piece.html;
    else if (piece.kind === "link") html += htmlOf(piece.label);
  }
  return html;
}
