import { warning, type Diagnostic } from "../common/diagnostic.ts";
import { mediaKindOf } from "../common/media.ts";
import { foldName } from "../common/text.ts";
import { isExternalUrl } from "../common/urls.ts";
import type { Link } from "../markdown/compiled.ts";
import { stemOf, type VaultPath } from "../vault/paths.ts";
import { findProperty } from "../vault/properties.ts";
import type { VaultFile } from "../vault/scan.ts";
import { AnchorFinder } from "./anchors.ts";
import { Excerpts } from "./excerpt.ts";
import { blankNote, sealAttachment, sealDocument } from "./locked.ts";
import type { Attachment, Document, Locked, Source, Target } from "./model.ts";
import { viewsBehindPasswords } from "./password-uses.ts";
import { showProperty, splitLinks, visibleText } from "./property-values.ts";
import type { Resolver } from "./resolver.ts";
import { unlistDependants } from "./unlisted.ts";
import { HOME_URL } from "./url-space.ts";

export interface LinkerInput {
  /** In the order of their paths. */
  sources: Source[];
  /** Those that `exclude` doesn't name. */
  attachments: VaultFile[];
  isIncluded(file: VaultFile): boolean;
  /** The keys of the properties that pages show. */
  shownKeys: string[];
  propertyTypes: Map<string, string>;
  /** The path of the file that the config names as the home page. */
  home?: VaultPath;
  /** The files that are left out because they could not be read. */
  unreadable?: ReadonlySet<string>;
  /** Whether two files that have a password have the same one. */
  sharePassword?(a: VaultFile, b: VaultFile): boolean;
}

/** Follows the links of public content, and so finds what else is public. Nothing private comes out of it. */
export class Linker {
  readonly documents = new Map<string, Document>();
  readonly attachments = new Map<string, Attachment>();
  /** The parts of embed-only files that open pages show. */
  readonly excerpts = new Map<string, Document>();
  /** The sources that go out only if something uses them. */
  readonly optional: VaultFile[] = [];

  private readonly input: LinkerInput;
  private readonly resolver: Resolver;
  private readonly diagnostics: Diagnostic[];
  private readonly onRequest = new Map<string, Source | VaultFile>();
  private readonly embedOnly = new Map<string, Source>();
  private readonly cutter = new Excerpts();
  /** The documents and the open excerpts, in the order in which they were reached. */
  private readonly open: Document[] = [];
  private readonly anchors = new Map<Document, AnchorFinder>();
  /** Set while the inside of a page with a password is linked. */
  private locked: Locked | undefined;

  constructor(input: LinkerInput, resolver: Resolver, diagnostics: Diagnostic[]) {
    this.input = input;
    this.resolver = resolver;
    this.diagnostics = diagnostics;
    const behindPasswords = viewsBehindPasswords(input, resolver, this.cutter);
    for (const source of input.sources) {
      const { file } = source;
      const needs = source.needs ?? (behindPasswords.has(source) && file.path !== input.home ? "use" : undefined);
      if (source.embedOnly) this.embedOnly.set(file.path, source);
      else if (needs && !input.isIncluded(file)) this.onRequest.set(file.path, { ...source, needs });
      else this.publish(source);
      if (needs || source.embedOnly) this.optional.push(file);
    }
    for (const file of input.attachments) {
      if (input.isIncluded(file)) this.attach(file, true);
      else this.onRequest.set(file.path, file);
    }
  }

  run(): void {
    // An array is iterated as it grows. Embeds go first: a plain link must find the canvas that a later note embeds.
    if (this.input.sources.some((source) => source.needs === "embed")) {
      for (const document of this.open) {
        for (const link of document.note.body.links)
          this.reach(this.resolver.resolve(link, document.path), link, document);
      }
    }
    for (const document of this.open) this.link(document);
    if (this.input.sources.some(({ unlisted }) => unlisted)) unlistDependants(this.documents, this.onRequest);
    // These come last, and make nothing public.
    for (const { locked } of this.documents.values()) {
      this.locked = locked;
      if (!locked) continue;
      this.link(locked.inner);
      for (const document of locked.embedded.values()) this.link(document);
    }
  }

  /** An attachment that `exclude` allows, and that no open page uses. */
  unusedFile(path: string): VaultFile | undefined {
    const file = this.attachments.has(path) ? undefined : this.onRequest.get(path);
    return file && "note" in file ? undefined : file;
  }

  private link(document: Document): void {
    const follow = (link: Link): Target | undefined =>
      this.follow(link, document, this.resolver.resolve(link, document.path));
    const { links } = document.note.body;
    const paths = this.resolver.resolveAll(links, document.path);
    document.targets = links.map((link, index) => this.follow(link, document, paths[index]));
    if (document.embedOnly) return;
    document.cover = this.locked ? undefined : this.findCover(document);
    for (const key of this.input.shownKeys) {
      const property = findProperty(document.note.properties, key);
      const shown = property && showProperty(property, this.input.propertyTypes.get(foldName(key)), follow);
      if (shown?.items.length) document.shownProperties.push(shown);
    }
  }

  private follow(link: Link, from: Document, path: VaultPath | undefined): Target | undefined {
    const to = this.reach(path, link, from);
    const place = { file: from.path, line: link.line };
    if (!to) {
      this.diagnostics.push(this.explain(link, from, path, place));
      return undefined;
    }
    if (link.fragment === undefined) return { to };
    if (to.kind === "attachment") return { to, anchor: link.fragment };
    // The fragment of a canvas, base or drawing names a view or a part, and no element.
    if (to.kind !== "note" || to.locked || to.embedOnly) return { to };

    let finder = this.anchors.get(to);
    if (!finder) this.anchors.set(to, (finder = new AnchorFinder(to.note.body)));
    const anchor = finder.find(link.fragment);
    if (anchor === undefined) this.diagnostics.push(missingFragment(link.fragment, to.path, place));
    return { to, anchor };
  }

  /** Why a link leads nowhere. */
  private explain(link: Link, from: Document, path: VaultPath | undefined, place: Place): Diagnostic {
    if (path === undefined) return missingTarget(link, place);
    if (this.input.unreadable?.has(path)) return unreadableTarget(link, place);
    const source = this.embedOnly.get(path);
    if (!source)
      return this.locked && this.onRequest.has(path) ? unusedTarget(link, place) : privateTarget(link, place);
    if (!this.cutter.isShown(link, from.note.body)) return embedOnlyTarget(link, place);
    return this.mayShow(source) ? missingPart(link.fragment!, path, place) : otherPassword(link, place);
  }

  private reach(path: VaultPath | undefined, link: Link, from: Document): Document | Attachment | undefined {
    if (path === undefined) return undefined;
    const embedOnly = this.embedOnly.get(path);
    if (embedOnly) return this.excerpt(embedOnly, link, from);
    const document = this.documents.get(path);
    if (document) return this.locked && document.locked === this.locked ? this.locked.inner : document;
    const requested = this.onRequest.get(path);
    if (this.locked && requested && !this.attachments.has(path)) {
      if (!("note" in requested)) return sealAttachment(this.locked, requested);
      const isShown = link.embed && !requested.hasPassword;
      return isShown ? sealDocument(this.locked, path, () => createDocument(requested)) : undefined;
    }
    if (requested && "note" in requested)
      return requested.needs === "use" || link.embed ? this.publish(requested) : undefined;
    const attachment = this.attachments.get(path) ?? (requested && this.attach(requested, false));
    if (attachment && !this.locked) attachment.usedBy ??= from.path;
    return attachment;
  }

  private excerpt(source: Source, link: Link, from: Document): Document | undefined {
    const isShown = this.cutter.isShown(link, from.note.body) && this.mayShow(source);
    const excerpt = isShown && this.cutter.of(source, link.fragment);
    if (!excerpt) return undefined;
    const create = (): Document => ({ ...createDocument({ ...source, note: excerpt.note }), listed: false });
    if (this.locked) return sealDocument(this.locked, excerpt.key, create);
    let document = this.excerpts.get(excerpt.key);
    if (!document) {
      this.excerpts.set(excerpt.key, (document = create()));
      this.open.push(document);
    }
    return document;
  }

  /** An embed-only note that has a password shows only behind that same password. */
  private mayShow({ hasPassword, file }: Source): boolean {
    return !hasPassword || (!!this.locked && !!this.input.sharePassword?.(file, this.locked.inner.file));
  }

  private findCover(document: Document): Document["cover"] {
    const property = document.note.known.cover;
    const value = Array.isArray(property?.value) ? property.value[0] : property?.value;
    if (!property || typeof value !== "string") return undefined;
    const [part = ""] = splitLinks(value.trim(), property.line);
    if (typeof part === "object" && "external" in part)
      return /^https?:/i.test(part.external) ? part.external : undefined;
    const link = typeof part === "object" ? part.link : { path: part, asUrl: true as const, line: property.line };
    if (isExternalUrl(link.path) || mediaKindOf(link.path) !== "image") return undefined;
    const to = this.follow(link, document, this.resolver.resolve(link, document.path))?.to;
    return to?.kind === "attachment" ? to : undefined;
  }

  private publish(source: Source): Document {
    const document = createDocument(source);
    if (source.hasPassword) {
      document.locked = { inner: { ...document, shownProperties: [] }, attachments: new Map(), embedded: new Map() };
      Object.assign(document, { note: blankNote(source.note), created: undefined, modified: undefined });
    }
    this.documents.set(document.path, document);
    this.open.push(document);
    return document;
  }

  private attach(file: VaultFile, included: boolean): Attachment {
    const attachment: Attachment = { kind: "attachment", file, path: file.path, url: HOME_URL, included };
    this.attachments.set(file.path, attachment);
    return attachment;
  }
}

function createDocument(source: Source): Document {
  const { file, kind, note, needs, unlisted, embedOnly, created, modified } = source;
  const title = visibleText(note.known.title ?? "").trim() || stemOf(file.path);
  return {
    file,
    kind,
    note,
    needs,
    unlisted,
    embedOnly,
    created,
    modified,
    path: file.path,
    url: HOME_URL,
    title,
    listed: !unlisted,
    position: -1,
    targets: [],
    shownProperties: [],
    backlinks: [],
    cover: undefined,
    folder: undefined,
    introduces: undefined,
    locked: undefined,
  };
}

type Place = { file: string; line: number };

function missingTarget({ path }: Link, place: Place): Diagnostic {
  return warning("unresolved-link", `"${path}" is not in the vault. Correct the name, or create the file.`, place);
}

function privateTarget({ path, embed }: Link, place: Place): Diagnostic {
  const shown = embed ? "it is not shown" : "the link shows as plain text";
  const message = `"${path}" is private, so ${shown}. In a note, give it a label if its name should stay private too.`;
  return { severity: "notice", code: "private-link", ...place, message };
}

function unreadableTarget({ path, embed }: Link, place: Place): Diagnostic {
  const shown = embed ? "it is not shown" : "the link shows as plain text";
  const message = `"${path}" could not be read, so ${shown}. See the message about that file.`;
  return { severity: "notice", code: "unreadable-link", ...place, message };
}

function embedOnlyTarget({ path, embed }: Link, place: Place): Diagnostic {
  const remedy = embed ? "Put the embed on a line of its own." : "To show it here, put a ! before the link.";
  const message = `${path ? `"${path}"` : "This note"} has "embedOnly: true" and so no page, and the link shows as plain text. ${remedy}`;
  return { severity: "notice", code: "private-link", ...place, message };
}

function otherPassword({ path }: Link, place: Place): Diagnostic {
  const message = `"${path}" has a password, so only a note with the same password can embed it.`;
  return { severity: "notice", code: "private-link", ...place, message };
}

function missingPart(fragment: string, path: string, place: Place): Diagnostic {
  const thing = fragment.startsWith("^") ? "block" : "heading";
  const message = `"${path}" has no ${thing} "${fragment}", so nothing of it is shown. Correct what follows the #.`;
  return warning("dead-fragment", message, place);
}

function unusedTarget({ path }: Link, place: Place): Diagnostic {
  const message = `"${path}" has no page, because a note with a password makes no other page public. Embed it with a ! before the link, or add it to "include" in coldframe.yaml, which lets everyone see it.`;
  return { severity: "notice", code: "private-link", ...place, message };
}

function missingFragment(fragment: string, path: string, place: Place): Diagnostic {
  const thing = fragment.startsWith("^") ? "block" : "heading";
  const message = `"${path}" has no ${thing} "${fragment}", so the link leads to the top of the page. Correct what follows the #.`;
  return warning("dead-fragment", message, place);
}
