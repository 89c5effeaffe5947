import { shortHash } from "../../common/hash.ts";
import { compareCodePoints } from "../../common/text.ts";
import { defineIndex } from "../../incremental/indexes.ts";
import type { VaultPath } from "../../vault/paths.ts";
import type { ModelContext } from "../context.ts";
import type { Attachment, Document, SiteUrl } from "../types.ts";
import { ASSET_FOLDER } from "../urls/url-space.ts";
import type { Visibility } from "../visibility.ts";
import type { AttachmentUse, Linker } from "./linker.ts";

export interface OpenAttachment {
  /** Whether `include` names it. */
  included: boolean;
  /** The first document that uses it. */
  usedBy?: VaultPath;
  /** The most demanding way in which a page does. */
  use?: AttachmentUse;
}

/** What a password protects. Only the page itself may read it. */
export interface SealedContent {
  /** The inside of the note, then its own copies of what it embeds and no open page does. */
  documents: Document[];
  attachments: Attachment[];
}

/** Which attachments go out: in the open, or encrypted with the one page that uses them. */
export class Attachments {
  /** The pages and excerpts that anyone can read. */
  readonly openContent: () => readonly Document[];
  /** Those that `include` names or open content uses, in the order of their paths. */
  readonly open: () => ReadonlyMap<VaultPath, OpenAttachment>;
  /** The same, without those that only unlisted pages use. */
  readonly listed: () => readonly Attachment[];
  readonly included: () => readonly Attachment[];
  readonly isOpen: (path: string) => boolean;
  /** By the path of a page that has a password. */
  readonly sealed: (path: string) => SealedContent;

  constructor({ values, sources, handles }: ModelContext, visibility: Visibility, linker: Linker) {
    this.openContent = () => visibility.pages().concat(visibility.excerpts());
    const users = defineIndex(values, "attachment users", {
      members: () => this.openContent(),
      partOf: ({ key }) => linker.link(key),
      keysOf: ({ uses }) => uses.flatMap(([{ path }, use]) => [path, `\0${use}\0${path}`]),
      compare: (a, b) => compareCodePoints(a.key, b.key),
    });
    this.included = values.derive("included attachments", () =>
      sources.paths().flatMap((path) => {
        const identity = sources.identity(path);
        return identity.kind === "attachment" && identity.included ? handles.attachment(path) : [];
      }),
    );
    this.open = values.derive("open attachments", () => {
      const table = users.table();
      const included = new Set(this.included().map(({ path }) => path));
      const used = table.keys().filter((key) => !key.startsWith("\0")) as VaultPath[];
      const describe = (path: VaultPath): OpenAttachment => ({
        included: included.has(path),
        usedBy: table.get(path)[0]?.path,
        use: (["embed", "cover", "link"] as const).find((use) => table.count(`\0${use}\0${path}`) > 0),
      });
      return new Map(
        [...new Set([...included, ...used])].sort(compareCodePoints).map((path) => [path, describe(path)]),
      );
    });
    this.isOpen = values.derive("is open", (path) => this.open().has(path as VaultPath));

    const reachFrom = (roots: Document[], isInside: (document: Document) => boolean): SealedContent => {
      // A set is iterated as it grows.
      const documents = new Set(roots);
      const attachments = new Set<Attachment>();
      for (const { key } of documents) {
        const { targets, uses } = linker.link(key);
        for (const [attachment] of uses) attachments.add(attachment);
        for (const target of targets)
          if (target && target.to.kind !== "attachment" && isInside(target.to)) documents.add(target.to);
      }
      return { documents: [...documents], attachments: [...attachments] };
    };
    this.sealed = values.derive(
      "sealed content",
      (path) => {
        const isSealed = ({ sealedIn }: Document | Attachment): boolean => sealedIn === path;
        const { documents, attachments } = reachFrom(
          [handles.document(path as VaultPath, path as VaultPath)],
          isSealed,
        );
        return { documents, attachments: attachments.filter(isSealed) };
      },
      { stored: true },
    );
    this.listed = values.derive("listed attachments", () => {
      const usedBy = (pages: Document[]): Attachment[] => reachFrom(pages, ({ isExcerpt }) => isExcerpt).attachments;
      const hidden = new Set(usedBy(visibility.pages().filter(({ unlisted }) => unlisted)));
      for (const used of hidden.size > 0 ? usedBy(visibility.pages().filter(({ listed }) => listed)) : [])
        hidden.delete(used);
      return [...this.open()].flatMap(([path, { included }]) =>
        included || !hidden.has(handles.attachment(path)) ? handles.attachment(path) : [],
      );
    });
  }

  /** The URL of an encrypted copy tells neither its name nor its type. */
  sealedUrl(attachment: Attachment, page: VaultPath): SiteUrl {
    const number = this.sealed(page).attachments.indexOf(attachment) + 1;
    return `${ASSET_FOLDER}locked/${shortHash(page)}-${number}.bin` as SiteUrl;
  }
}
