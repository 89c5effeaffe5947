import { compareCodePoints } from "../../common/text.ts";
import type { ListedNote } from "../../model/types.ts";
import { isMarkdown, toVaultPath } from "../../vault/paths.ts";
import type { QueryContext } from "../../query/context.ts";
import type { IndexedFile } from "../../query/query-index.ts";
import { linkInQuery } from "./values/field-values.ts";
import { incomingLinks, outgoingLinks } from "./values/links.ts";
import { insideOf } from "./values/page.ts";
import type { Source } from "./parser/syntax.ts";

/** With `inverted`, all but these. So `#a and -#b` never touches the rest of the vault. */
interface Selection {
  files: Set<IndexedFile>;
  inverted: boolean;
}

/** The notes that FROM names, in the order of their paths. */
export function notesFrom(source: Source | undefined, context: QueryContext): ListedNote[] {
  const { files, inverted } = source ? select(source, context) : { files: new Set<IndexedFile>(), inverted: true };
  const found = inverted
    ? context.index.documents.filter((document) => !files.has(document))
    : [...files].sort((a, b) => compareCodePoints(a.path, b.path));
  return found.filter((file): file is ListedNote => file.kind !== "attachment" && isMarkdown(file.path));
}

export function hasLinks(source: Source): boolean {
  if (source.kind === "not") return hasLinks(source.operand);
  if (source.kind === "chain") return hasLinks(source.first) || source.rest.some(([, part]) => hasLinks(part));
  return source.kind === "incoming" || source.kind === "outgoing";
}

function select(source: Source, context: QueryContext): Selection {
  if (source.kind === "not") return invert(select(source.operand, context));
  if (source.kind === "chain") {
    return source.rest.reduce(
      (left, [operator, operand]) => {
        const right = select(operand, context);
        context.step(left.files.size);
        return operator === "and" ? intersect(left, right) : invert(intersect(invert(left), invert(right)));
      },
      select(source.first, context),
    );
  }
  const files = new Set(filesOf(source.kind, source.name, context));
  context.step(files.size);
  return { files, inverted: false };
}

function filesOf(kind: Source["kind"], name: string, context: QueryContext): readonly IndexedFile[] {
  const { index } = context;
  if (kind === "tag") return index.withTag(name);
  if (kind === "folder") {
    const path = toVaultPath(name);
    const inFolder = index.inFolder(path);
    const file = index.fileAt(path) ?? index.fileAt(`${path}.md`);
    return inFolder.length === 0 && file ? [file] : inFolder;
  }
  const link = linkInQuery(name, false, context);
  if (kind === "incoming") return incomingLinks(link, index);
  const from = link.to && insideOf(link.to, context);
  return from && from.kind !== "attachment"
    ? outgoingLinks(from, index).flatMap(({ to }) => (to && index.fileAt(to.path)) ?? [])
    : [];
}

function invert({ files, inverted }: Selection): Selection {
  return { files, inverted: !inverted };
}

function intersect(a: Selection, b: Selection): Selection {
  if (a.inverted && b.inverted) return { files: new Set([...a.files, ...b.files]), inverted: true };
  if (a.inverted) return intersect(b, a);
  return { files: new Set([...a.files].filter((file) => b.files.has(file) !== b.inverted)), inverted: false };
}
