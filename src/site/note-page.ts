import type { Diagnostic } from "../common/diagnostic.ts";
import { attributes, escapeHtml } from "../common/html.ts";
import { foldName } from "../common/text.ts";
import { encodePath, encodeSegment } from "../common/urls.ts";
import type { Document, ShownProperty, SiteUrl, ValuePart } from "../graph/model.ts";
import { publicProperties } from "../graph/public-properties.ts";
import { headingsWithFormulas, splitOpeningHeading } from "../graph/slice.ts";
import { tagKey } from "../graph/tags.ts";
import type { Body } from "../markdown/compiled.ts";
import type { PageContext, PageLink } from "../render/context.ts";
import { Filler, renderLink, renderTag } from "../render/fill.ts";
import type { Hrefs } from "../render/href.ts";
import { backlinkItems, backlinksKey, SHOWN_BACKLINKS } from "./backlinks.ts";
import { graphLocation } from "./graph-data.ts";
import { breadcrumbs, describe } from "./listing.ts";
import { lockDraft } from "./locked-page.ts";
import { panelsOf } from "./panels.ts";
import type { PageDraft, Site } from "./site.ts";
import { termsOf } from "./taxonomies.ts";
import { treeLocation } from "./tree-data.ts";

export interface NotePageParts {
  /** Where all of its backlinks are, if it has more than it shows. */
  backlinksUrl?: SiteUrl;
  /** What stands below it, as the page of a folder. */
  listing?: Pick<PageContext, "items" | "pagination" | "recent">;
}

export function draftNotePage(site: Site, document: Document, hrefs: Hrefs, parts: NotePageParts = {}): PageDraft {
  const draft = draftOpenPage(site, document, hrefs, parts);
  if (!document.locked) return draft;
  return lockDraft(site, document, draft, draftOpenPage(site, document.locked.inner, hrefs, parts, document), hrefs);
}

/** `outer` is the document as the rest of the site knows it. */
function draftOpenPage(
  site: Site,
  document: Document,
  hrefs: Hrefs,
  { backlinksUrl, listing }: NotePageParts,
  outer = document,
): PageDraft {
  const { known } = document.note;
  const { cover } = document;
  const linkTo = (other: Document): PageLink => ({ title: other.title, url: hrefs.to(other.url) });
  const sectionOf = ({ introduces, folder }: Document): unknown => (introduces ?? folder)?.hiddenWith;
  const neighbour = (step: number): PageLink | undefined => {
    const other = document.listed ? site.graph.listed[document.position + step] : undefined;
    return other && sectionOf(other) === sectionOf(document) ? linkTo(other) : undefined;
  };
  const page: PageDraft["page"] = {
    kind: "note",
    title: document.title,
    breadcrumbs: breadcrumbs(document.folder, hrefs),
    treeLocation: document.listed ? treeLocation(site, outer.introduces ?? outer) : undefined,
    graphLocation: document.listed ? graphLocation(outer) : undefined,
    previous: neighbour(-1),
    next: neighbour(1),
    related: site.related?.of(document).map(linkTo),
    terms: site.taxonomies.length > 0 ? termsOf(site, document, hrefs) : undefined,
    properties: site.templates.hasOwn ? publicProperties(document, site.graph) : undefined,
    cover: typeof cover === "object" ? hrefs.to(cover.url) : cover,
    format: document.kind,
    unlisted: !document.listed,
    image: typeof cover === "object" ? site.config.baseUrl && site.config.baseUrl + encodePath(cover.url) : cover,
    items: listing?.items,
    pagination: listing?.pagination,
    recent: listing?.recent,
    draft: document.note.draft,
    cssclasses: known.cssclasses,
    created: document.created?.day,
    modified: document.modified?.day,
    tags: known.tags.map((name) => {
      const tag = site.tags.get(tagKey(name));
      return { name, url: tag && hrefs.to(tag.url) };
    }),
    shownProperties: document.shownProperties.map((property) => showProperty(property, site, document, hrefs)),
    allBacklinks:
      backlinksUrl === undefined ? undefined : { url: hrefs.to(backlinksUrl), count: document.backlinks.length },
  };
  return {
    template: site.layoutOr(known.layout?.value, "note.njk"),
    document,
    page,
    hiddenPanels: panelsOf(document, site.config),
    deferred: {
      key: site.fillKeys.of(document) + backlinksKey(document.backlinks.slice(0, SHOWN_BACKLINKS)),
      make: () => fillNote(site, document, hrefs),
    },
  };
}

function fillNote(
  site: Site,
  document: Document,
  hrefs: Hrefs,
): { page: Partial<PageContext>; diagnostics: Diagnostic[] } {
  const { body } = document.note;
  const filler = new Filler(document, hrefs, site);
  const [first] = body.headings;
  const opening = first && foldName(first.text) === foldName(document.title) ? splitOpeningHeading(body) : undefined;
  const page = {
    description: describe(document),
    backlinks: backlinkItems(document.backlinks.slice(0, SHOWN_BACKLINKS), hrefs),
    heading: opening && { id: first!.id, html: filler.inline(opening.inside) },
    content: filler.body(opening?.rest ?? body.pieces),
    readingMinutes: document.kind === "note" ? readingMinutes(body.text) : undefined,
    features: [...filler.features].sort(),
    outline: outlineOf(body, opening ? 1 : 0),
  };
  return { page, diagnostics: filler.diagnostics };
}

/** At 230 words a minute. A Chinese or Japanese character takes about half a word's time. */
function readingMinutes(text: string): number {
  let words = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x20 || code === 0x0a) words++;
    else if (code >= 0x3040 && code <= 0x9fff) words += 0.55;
  }
  return text ? Math.max(1, Math.round(words / 230)) : 0;
}

function outlineOf(body: Body, skipped: number): PageContext["outline"] {
  const levels: number[] = [];
  const formulas = body.features.includes("math") ? headingsWithFormulas(body) : undefined;
  return body.headings
    .slice(skipped)
    .filter(({ nested, text }) => !nested && text)
    .map(({ level, text, id }) => {
      while (levels.length > 0 && levels.at(-1)! >= level) levels.pop();
      return {
        text,
        html: formulas?.get(id) ?? escapeHtml(text),
        url: `#${encodeSegment(id)}`,
        depth: levels.push(level) - 1,
      };
    });
}

function showProperty(
  { key, type, items }: ShownProperty,
  site: Site,
  document: Document,
  hrefs: Hrefs,
): NonNullable<PageContext["shownProperties"]>[number] {
  if (type === "tags") {
    return {
      key,
      type,
      items: document.note.known.tags.map((text) => ({ text, html: renderTag(text, site.tags, hrefs) })),
    };
  }
  const render = (part: ValuePart): string => {
    if (typeof part === "string") return escapeHtml(part);
    if ("target" in part) return renderLink(part.target, escapeHtml(part.text), hrefs);
    return `<a class="external-link"${attributes({ href: part.external })}>${escapeHtml(part.text)}</a>`;
  };
  const textOf = (part: ValuePart): string => (typeof part === "string" ? part : part.text);
  return {
    key,
    type,
    items: items.map((parts) => ({ text: parts.map(textOf).join(""), html: parts.map(render).join("") })),
  };
}
