import { foldName } from "../../../common/text.ts";
import type { Attachment, Note } from "../../../model/types.ts";
import { nameOf, type VaultPath } from "../../../vault/paths.ts";
import { linkKey, propertyLinks } from "../../../query/links.ts";
import type { QueryIndex } from "../../../query/query-index.ts";
import { linkTo, ObjectValue, type LinkValue } from "../../../query/values.ts";
import { withoutNoteExtension } from "./convert.ts";
import { BaseValue, TagValue } from "./kinds.ts";
import { NoteProperties } from "./properties.ts";

/** A row of a base, and what `file` means. It works out nothing until it is asked. */
export class FileValue extends BaseValue {
  readonly type = "file";
  readonly source: Note | Attachment;
  readonly path: VaultPath;
  /** Undefined for an attachment. */
  readonly document: Note | undefined;

  private readonly index: QueryIndex;
  private readonly known: {
    properties?: ObjectValue;
    tags?: () => TagValue[];
    links?: () => LinkValue[];
    linkKeys?: () => Set<string>;
  } = {};

  constructor(source: Note | Attachment, index: QueryIndex) {
    super();
    this.source = source;
    this.path = source.path;
    this.document = source.kind === "attachment" ? undefined : source;
    this.index = index;
  }

  /** As Obsidian shows it: with its extension, unless that is `.md`. */
  get name(): string {
    return withoutNoteExtension(nameOf(this.path));
  }

  get properties(): ObjectValue {
    return (this.known.properties ??= this.document
      ? new NoteProperties(this.document, this.index)
      : new ObjectValue());
  }

  get tags(): TagValue[] {
    return (this.known.tags ??= this.index.lazy(() => this.document?.tags.map((name) => new TagValue(name)) ?? []))();
  }

  /** Those in its properties, then its links and embeds. */
  get links(): LinkValue[] {
    return (this.known.links ??= this.index.lazy(() => [
      ...(this.document ? propertyLinks(this.document, this.index) : []),
      ...this.bodyLinks().map(asPlainLink),
    ]))();
  }

  get embeds(): LinkValue[] {
    return this.bodyLinks()
      .filter(({ embed }) => embed)
      .map(asPlainLink);
  }

  get linkKeys(): Set<string> {
    return (this.known.linkKeys ??= this.index.lazy(() => new Set(this.links.map(linkKey))))();
  }

  /** At any depth. */
  isIn(folder: string): boolean {
    const path = foldName(folder).replace(/^\/+|\/+$/g, "");
    return path === "" || this.path.toLowerCase().startsWith(`${path}/`);
  }

  asLink(): LinkValue {
    return linkTo(this.source);
  }

  toString(): string {
    return this.path;
  }

  private bodyLinks(): LinkValue[] {
    return this.document ? this.index.linksOf(this.document).filter(({ path }) => path !== "") : [];
  }
}

/** The same value for a file in all the bases of a build. */
export function fileValueOf(source: Note | Attachment, index: QueryIndex): FileValue {
  const files = index.constant(FileValue, () => new Map<Note | Attachment, FileValue>());
  let file = files.get(source);
  if (!file) files.set(source, (file = new FileValue(source, index)));
  return file;
}

function asPlainLink(link: LinkValue): LinkValue {
  return link.embed ? link.with({ embed: false }) : link;
}
