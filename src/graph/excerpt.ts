import type { Body, Feature, Link, Piece } from "../markdown/compiled.ts";
import { emptyBody, type CompiledNote } from "../markdown/note.ts";
import { bodyTerms } from "../search/terms.ts";
import { AnchorFinder } from "./anchors.ts";
import type { Document, Source } from "./model.ts";
import { embeddedPieces } from "./slice.ts";

/** The class by which HTML shows that it needs a feature. */
export const FEATURE_MARKERS: Record<Feature, string> = { math: 'class="katex', mermaid: 'class="mermaid"' };

/** The part of an embed-only file that one embed shows. */
export interface Excerpt {
  /** Equal for embeds of the same part. */
  key: string;
  note: CompiledNote;
}

/** Cuts embed-only notes down to what is embedded, so that no later stage can reach the rest. */
export class Excerpts {
  private readonly finders = new Map<Source, AnchorFinder>();
  private readonly notes = new Map<string, CompiledNote>();
  private readonly blockEmbeds = new Map<Body, Set<Link>>();

  /** Whether a link of this body shows its target in place. An embed within a line or a link shows as a link. */
  isShown(link: Link, body: Body): boolean {
    if (!link.embed) return false;
    let links = this.blockEmbeds.get(body);
    if (!links) {
      this.blockEmbeds.set(body, (links = new Set()));
      for (const piece of [body.pieces, ...body.footnotes].flat()) {
        if (typeof piece !== "string" && piece.kind === "embed" && !piece.inline) links.add(body.links[piece.link]!);
      }
    }
    return links.has(link);
  }

  /** Undefined if the fragment finds nothing. */
  of(source: Source, fragment: string | undefined): Excerpt | undefined {
    const { note, file } = source;
    if (fragment === undefined || source.kind !== "note") return { key: file.path, note };
    if (!this.finders.has(source)) this.finders.set(source, new AnchorFinder(note.body));
    const anchor = this.finders.get(source)!.find(fragment);
    if (anchor === undefined) return undefined;

    const key = `${file.path}\0${fragment}`;
    if (!this.notes.has(key)) {
      const body = bodyOf(embeddedPieces(note.body, fragment, anchor), note.body);
      this.notes.set(key, { ...note, hash: `${note.hash}#${fragment}`, body, terms: bodyTerms(body), textBytes: 0 });
    }
    return { key, note: this.notes.get(key)! };
  }
}

/** A document, and the excerpts that it shows at any depth. */
export function withExcerpts(document: Document): Document[] {
  // A set is iterated as it grows.
  const found = new Set([document]);
  for (const { targets } of found) {
    for (const target of targets) if (target && isExcerpt(target.to)) found.add(target.to);
  }
  return [...found];
}

export function isExcerpt(to: Document | { kind: "attachment" }): to is Document & { embedOnly: true } {
  return to.kind !== "attachment" && to.embedOnly === true;
}

/** A body with these pieces, and only the links, queries, footnotes and tags that they hold. */
function bodyOf(pieces: Piece[], whole: Body): Body {
  const body = { ...emptyBody(), problems: whole.problems };
  const footnotes = new Map<number, number>();
  const features = new Set<Feature>();
  const noteFeatures = (html: string): void => {
    for (const feature of whole.features) if (html.includes(FEATURE_MARKERS[feature])) features.add(feature);
  };
  const addLink = (index: number): number => body.links.push({ ...whole.links[index]!, span: undefined }) - 1;
  const copy = (piece: Piece): Piece => {
    if (typeof piece === "string") {
      noteFeatures(piece);
      return piece;
    }
    switch (piece.kind) {
      case "link":
        return { ...piece, link: addLink(piece.link), label: piece.label.map(copy) };
      case "embed":
      case "url":
        return { ...piece, link: addLink(piece.link) };
      case "query":
        return { ...piece, index: body.queries.push(whole.queries[piece.index]!) - 1 };
      case "footnote":
        if (!footnotes.has(piece.index)) footnotes.set(piece.index, footnotes.size);
        return { ...piece, index: footnotes.get(piece.index)! };
      case "tag":
        if (!body.tags.includes(piece.name)) body.tags.push(piece.name);
        return piece;
      case "opaque":
        noteFeatures(piece.html);
        return piece;
      default:
        return piece;
    }
  };
  body.pieces = pieces.map(copy);
  // A map is iterated as it grows, and so reaches the footnotes of footnotes.
  for (const index of footnotes.keys()) body.footnotes.push((whole.footnotes[index] ?? []).map(copy));
  body.features = [...features];
  return body;
}
