import type { Picture } from "../images/picture.ts";
import type { Link } from "../markdown/compiled.ts";
import type { CompiledNote } from "../markdown/note.ts";
import type { NoteDate } from "../vault/dates.ts";
import type { FileKind, VaultPath } from "../vault/paths.ts";
import type { VaultFile } from "../vault/scan.ts";

/** A path from the site's root, not percent-encoded. A page's ends in `/` or `.html`; the home page's is empty. */
export type SiteUrl = string & { readonly brand: "SiteUrl" };

/** A note, canvas, base or drawing that may be published. */
export interface Source {
  file: VaultFile;
  kind: Exclude<FileKind, "attachment">;
  note: CompiledNote;
  /** What public content must do with the file for it to be published, where that is not a given. */
  needs?: "use" | "embed";
  unlisted?: boolean;
  /** It has no page, and only an embed reaches it. */
  embedOnly?: boolean;
  hasPassword?: boolean;
  created?: NoteDate;
  modified?: NoteDate;
}

/** A public file that has a page. With `embedOnly` it is an excerpt: only the embedded part of a file, with no page. */
export interface Document extends Source {
  path: VaultPath;
  url: SiteUrl;
  title: string;
  /** Whether listings, backlinks and search may name it. */
  listed: boolean;
  /** Its index among the listed documents, in the order of navigation. */
  position: number;
  /** For each link of the body, where it leads. A private target and a missing one are both undefined. */
  targets: (Target | undefined)[];
  shownProperties: ShownProperty[];
  /** An attachment, or the URL of a picture elsewhere. */
  cover?: Attachment | string;
  backlinks: Backlink[];
  /** The folder that it lies in, if that has a page. */
  folder?: Folder;
  /** The folder whose page it is. */
  introduces?: Folder;
  /** Set if it has a password. This document is then blank, but for its title and its place. */
  locked?: Locked;
}

/** What a password protects. Only the page itself may read it. */
export interface Locked {
  inner: Document;
  /** By vault path. */
  attachments: Map<string, Attachment>;
  /** Its own excerpts, and its copies of the bases, canvases and drawings that no open page uses. They have no page. */
  embedded: Map<string, Document>;
}

export interface Attachment {
  kind: "attachment";
  file: VaultFile;
  path: VaultPath;
  url: SiteUrl;
  /** Whether `include` names it. */
  included: boolean;
  /** The first document that uses it. */
  usedBy?: VaultPath;
  /** Set on the encrypted copy that a page with a password has. */
  sealed?: true;
  /** Set on a picture that is optimized. Any other file is published as it is. */
  image?: {
    picture: Picture;
    /** In WebP, from the smallest. */
    variants: { width: number; url: SiteUrl }[];
    /** Covers all that a page reads of it. */
    key: string;
  };
}

export interface Target {
  to: Document | Attachment;
  /** The id of an element in a document, or an attachment's fragment as written. */
  anchor?: string;
}

export interface Backlink {
  from: Document;
  /** The first link in the body, unless only a property links here, and the last if there are several. */
  first: Link | undefined;
  last: Link | undefined;
}

export type ValuePart = string | { text: string; target: Target | undefined } | { text: string; external: string };

export interface ShownProperty {
  key: string;
  type: "text" | "list" | "number" | "checkbox" | "date" | "datetime" | "tags";
  /** One item, unless the value is a list. */
  items: ValuePart[][];
}

/** A folder that holds a listed document. */
export interface Folder {
  kind: "folder";
  path: VaultPath;
  url: SiteUrl;
  title: string;
  parent?: Folder;
  note?: Document;
  /** The nearest folder around it that navigation hides, which may be itself. */
  hiddenWith?: Folder;
  /** In the order of navigation, without the folder's own note. */
  entries: (Folder | Document | Attachment)[];
}

export interface Tag {
  name: string;
  url: SiteUrl;
  parent?: Tag;
  children: Tag[];
  /** Those of its children too. */
  documents: Document[];
}

export interface Redirect {
  from: SiteUrl;
  to: Document;
}
