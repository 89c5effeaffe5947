import { warning, type Diagnostic } from "../common/diagnostic.ts";
import { attributes, escapeHtml } from "../common/html.ts";
import { FEATURE_MARKERS, isExcerpt } from "../graph/excerpt.ts";
import type { Document, Tag, Target } from "../graph/model.ts";
import { embeddedPieces } from "../graph/slice.ts";
import { tagKey } from "../graph/tags.ts";
import type { Feature, Hole, Piece } from "../markdown/compiled.ts";
import { wikilinkText } from "../markdown/link-syntax.ts";
import type { MacroCall } from "../markdown/macro-call.ts";
import type { View, Views } from "../query/views.ts";
import { Footnotes } from "./footnotes.ts";
import type { Hrefs } from "./href.ts";
import { renderMedia } from "./media.ts";
import type { Words } from "./words.ts";

export const MAX_EMBED_DEPTH = 24;
const MAX_EMBEDS = 5000;
const MAX_EMBEDDED_CHARACTERS = 20_000_000;

type HoleOf<Kind> = Extract<Hole, { kind: Kind }>;

/** The note that holds the pieces being filled: the page's own, or an embedded one. */
interface Scope {
  document: Document;
  footnotes: Footnotes;
  embedded: boolean;
}

export interface FillContext {
  tags: Map<string, Tag>;
  words: Words;
  views: Views | undefined;
  /** `body` is HTML. */
  callMacro(call: MacroCall, body: string | undefined, hrefs: Hrefs, page: Document): string;
}

/** Fills the holes of one page. Whatever it reads of a document must be in its key: see `FillKeys`. */
export class Filler {
  readonly features = new Set<Feature>();
  readonly diagnostics: Diagnostic[] = [];

  private readonly context: FillContext;
  private readonly hrefs: Hrefs;
  private readonly page: Scope;
  /** The embeds that are being expanded. Two files with the same content share their holes, so each names its note. */
  private readonly active: { hole: Hole; document: Document }[] = [];
  private ids: Set<string> | undefined;
  private embedCount = 0;
  private embeddedCharacters = 0;

  constructor(document: Document, hrefs: Hrefs, context: FillContext) {
    this.context = context;
    this.hrefs = hrefs;
    this.page = { document, footnotes: new Footnotes(""), embedded: false };
  }

  /** Some of the page's own pieces. */
  inline(pieces: Piece[]): string {
    return this.fill(pieces, this.page);
  }

  /** The last of the page's own pieces, with the footnotes after them. */
  body(pieces: Piece[]): string {
    return this.withFootnotes(pieces, this.page);
  }

  private withFootnotes(pieces: Piece[], scope: Scope): string {
    const { body } = scope.document.note;
    const html = this.fill(pieces, scope);
    const notes = scope.footnotes.list(
      (index) => this.fill(body.footnotes[index] ?? [], scope),
      this.context.words.backToText,
    );
    for (const feature of body.features) {
      const marker = FEATURE_MARKERS[feature];
      if (!scope.embedded || html.includes(marker) || notes.includes(marker)) this.features.add(feature);
    }
    return html + notes;
  }

  private fill(pieces: Piece[], scope: Scope): string {
    let html = "";
    const open: { call: MacroCall; before: string }[] = [];
    const close = (): void => {
      const macro = open.pop();
      if (macro) html = macro.before + this.context.callMacro(macro.call, html, this.hrefs, this.page.document);
    };
    for (const piece of pieces) {
      if (typeof piece === "string") html += piece;
      else if (piece.kind === "macro-end") close();
      else if (piece.kind !== "macro" || !piece.opens) html += this.fillHole(piece, scope);
      else {
        open.push({ call: piece.call, before: html });
        html = "";
      }
    }
    // A section that is embedded may end inside a body.
    while (open.length > 0) close();
    return html;
  }

  private fillHole(hole: Exclude<Hole, { kind: "macro-end" }>, scope: Scope): string {
    const { targets } = scope.document;
    switch (hole.kind) {
      case "opaque":
        return hole.html;
      case "link":
        return renderLink(targets[hole.link], this.fill(hole.label, scope), this.hrefs, hole);
      case "url": {
        const target = targets[hole.link];
        return target && !isExcerpt(target.to) ? attributes({ [hole.attribute]: this.hrefs.toTarget(target) }) : "";
      }
      case "id":
        return scope.embedded && !this.mayRepeatId(hole) ? "" : attributes({ id: hole.id });
      case "tag":
        return renderTag(hole.name, this.context.tags, this.hrefs);
      case "footnote":
        return scope.footnotes.reference(hole.index);
      case "embed":
        return this.embed(hole, scope);
      case "macro":
        return this.context.callMacro(hole.call, undefined, this.hrefs, this.page.document);
      case "query":
        return this.view(
          this.context.views!.ofQuery(scope.document, hole.index),
          scope.document.note.body.queries[hole.index]!.inline,
        );
    }
  }

  private view({ document, diagnostics }: View, inline?: boolean): string {
    for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
    if (document) return this.withFootnotes(document.note.body.pieces, this.scopeFor(document));
    return `<span class="unsupported${inline ? "" : " is-block"}">${escapeHtml(this.context.words.unsupported)}</span>`;
  }

  private scopeFor(document: Document): Scope {
    return { document, footnotes: new Footnotes(`${++this.embedCount}-`), embedded: true };
  }

  /** Links lead to a heading's own page, so an embed needs only the ids that raw HTML and SVG rely on. */
  private mayRepeatId({ id, authored }: HoleOf<"id">): boolean {
    const ids = (this.ids ??= new Set(this.page.document.note.body.ids));
    return authored === true && ids.size < ids.add(id).size;
  }

  private embed(hole: HoleOf<"embed">, scope: Scope): string {
    const link = scope.document.note.body.links[hole.link]!;
    const target = scope.document.targets[hole.link];
    // Nobody typed the path of a quiet embed, so it reads as its note's title.
    const path = hole.quiet && target && target.to.kind !== "attachment" ? target.to.title : link.path;
    const asLink = (): string =>
      hole.quiet && (!target || isExcerpt(target.to))
        ? ""
        : renderLink(target, escapeHtml(hole.alt ?? wikilinkText({ ...link, path })), this.hrefs);
    if (!target) return asLink();
    const { to, anchor } = target;
    if (to.kind === "attachment") return renderMedia(to, anchor, hole, this.hrefs);
    const isPart = to.kind === "note" && link.fragment !== undefined;
    // An excerpt is cut to its part already, and so has no anchor.
    if (hole.inline || to.locked || (isPart && anchor === undefined && !to.embedOnly)) return asLink();

    if (to.kind === "base") {
      return `<div class="internal-embed bases-embed">${this.view(this.context.views!.ofEmbeddedBase(scope.document, hole.link))}</div>`;
    }

    const pieces =
      anchor === undefined ? to.note.body.pieces : embeddedPieces(to.note.body, link.fragment ?? "", anchor);
    this.active.push({ hole, document: scope.document });
    const obstacle = this.obstacleTo(to, pieces);
    if (obstacle) {
      this.active.pop();
      this.warn(obstacle.code, obstacle.message, scope, link.line);
      return asLink();
    }
    const counted = this.embeddedCharacters;
    const content = this.withFootnotes(pieces, this.scopeFor(to));
    this.embeddedCharacters = counted + content.length;
    this.active.pop();

    if (to.kind === "drawing") {
      const size = hole.width && `width:${hole.width}px`;
      return `<div class="internal-embed drawing-embed"${attributes({ style: size || undefined })}>${content}</div>`;
    }
    const title = isPart ? "" : `<div class="markdown-embed-title">${escapeHtml(hole.alt ?? to.title)}</div>`;
    const source = to.embedOnly
      ? ""
      : `<a class="markdown-embed-link"${attributes({ href: this.hrefs.toTarget(target), "aria-label": to.title })}></a>`;
    return `<div class="internal-embed markdown-embed${to.kind === "canvas" ? " canvas-embed" : ""}">${title}${source}<div class="markdown-embed-content">${content}</div></div>`;
  }

  private obstacleTo(to: Document, pieces: Piece[]): { code: string; message: string } | undefined {
    const entered = this.active.at(-1)!;
    const isRepeat = this.active.some(
      (embed) => embed !== entered && embed.hole === entered.hole && embed.document === entered.document,
    );
    if (isRepeat || this.active.some(({ hole, document }) => document === to && pieces.includes(hole))) {
      return {
        code: "embed-cycle",
        message: "This embed leads back to itself, so it shows as a link. Remove the ! before it.",
      };
    }
    const limit =
      (this.active.length > MAX_EMBED_DEPTH && `${MAX_EMBED_DEPTH} embeds inside each other`) ||
      (this.embedCount >= MAX_EMBEDS && `${MAX_EMBEDS} embeds`) ||
      (this.embeddedCharacters >= MAX_EMBEDDED_CHARACTERS && `${MAX_EMBEDDED_CHARACTERS / 1e6} MB of embedded text`);
    if (!limit) return undefined;
    return {
      code: "limit",
      message: `A page can hold ${limit}, so this embed shows as a link. Embed less, or link instead.`,
    };
  }

  private warn(code: string, message: string, { document }: Scope, line: number): void {
    this.diagnostics.push(warning(code, message, { file: document.path, line }));
  }
}

/** `label` is HTML. A private, embed-only or missing target looks the same, and names nothing but the label. */
export function renderLink(
  target: Target | undefined,
  label: string,
  hrefs: Hrefs,
  typed: { classes?: string; attributes?: string } = {},
): string {
  if (!target || isExcerpt(target.to)) return `<span class="internal-link is-unresolved">${label}</span>`;
  const classes = typed.classes ? ` ${escapeHtml(typed.classes)}` : "";
  return `<a class="internal-link${classes}" href="${escapeHtml(hrefs.toTarget(target))}"${typed.attributes ?? ""}>${label}</a>`;
}

export function renderTag(name: string, tags: Map<string, Tag>, hrefs: Hrefs): string {
  const tag = tags.get(tagKey(name));
  const text = `#${escapeHtml(name)}`;
  return tag
    ? `<a class="tag" href="${escapeHtml(hrefs.to(tag.url))}">${text}</a>`
    : `<span class="tag">${text}</span>`;
}
