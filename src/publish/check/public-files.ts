import type { Session } from "../../build/session.ts";
import { compareCodePoints } from "../../common/text.ts";
import { encodePath } from "../../common/urls.ts";
import type { NoteIdentity } from "../../model/sources.ts";
import type { Attachment, Document } from "../../model/types.ts";
import { readPrivacy } from "../../vault/privacy/note-privacy.ts";
import type { ExtraFiles } from "../extra-files.ts";
import type { DocumentReason, PublicFile } from "./report.ts";

export function listPublic(
  { model, open, loaded: { config } }: Session,
  { stylesheets, copied }: ExtraFiles,
): PublicFile[] {
  const { visibility, sources } = model;
  const urlOf = ({ url }: { url: string }): string => (config.baseUrl ? config.baseUrl + encodePath(url) : `/${url}`);
  const users = usersOfViews(model.attachments.openContent());
  const documents = visibility.pages().map((document): PublicFile => {
    const why = whyDocument(document, sources.note(document.path)!);
    const usedBy = why === "embedded" ? users.get(document) : undefined;
    return { file: document.path, kind: document.kind, why, url: urlOf(document), usedBy: usedBy ?? null };
  });
  const attachments = open.attachments().map((attachment): PublicFile => {
    const { path, sealedIn } = attachment;
    const included = model.attachments.open().get(path)?.included;
    const usedBy = sealedIn ?? (model.attachments.open().get(path) ?? open.lateAttachments().get(path))?.usedBy ?? null;
    const why = sealedIn ? "encrypted" : included ? "included" : usedBy ? "used" : "config";
    return { file: path, kind: "attachment", why, url: urlOf(attachment), usedBy };
  });
  const excerpts = oncePerFile(visibility.excerpts()).map((excerpt): PublicFile => {
    const { path, kind } = excerpt;
    return { file: path, kind, why: "embedded", url: null, usedBy: users.get(excerpt) ?? null };
  });
  const embedded = model.locked().flatMap((page) =>
    oncePerFile(model.attachments.sealed(page.path).documents.slice(1)).map(
      ({ path, kind, isExcerpt }): PublicFile => ({
        file: path,
        kind,
        why: "encrypted",
        url: isExcerpt ? null : urlOf(page),
        usedBy: page.path,
      }),
    ),
  );
  const added = [...stylesheets.map(({ path }) => ({ path, url: undefined })), ...copied];
  const styles = added.map(({ path, url }): PublicFile => ({
    file: path,
    kind: "attachment",
    why: "config",
    url: url === undefined ? null : urlOf({ url }),
    usedBy: null,
  }));
  return [...documents, ...excerpts, ...attachments, ...embedded, ...styles].sort((a, b) =>
    compareCodePoints(a.file, b.file),
  );
}

/**
 * Keeps one document for each file. Several parts of a file may be embedded, and the first is embedded by another file.
 */
function oncePerFile(documents: readonly Document[]): Document[] {
  const seen = new Set<string>();
  return documents.filter(({ path }) => seen.size < seen.add(path).size);
}

function whyDocument(document: Document, { needs, included }: NoteIdentity): DocumentReason {
  if (document.isLocked) return "password";
  const { unlisted, audience, marked } = readPrivacy(document.properties, []);
  if (unlisted) return "unlisted";
  if (audience) return "audience";
  if (needs) return included ? "included" : "embedded";
  return marked ? "marked" : "default";
}

/** For each canvas, base, drawing and excerpt, a document that embeds it, or else one that links to it. */
function usersOfViews(documents: readonly Document[]): Map<Document | Attachment, string> {
  const users = new Map<Document | Attachment, string>();
  for (const from of documents) {
    from.targets.forEach((target, index) => {
      if (!target || target.to.kind === "attachment" || target.to.path === from.path) return;
      if (target.to.kind === "note" && !target.to.isExcerpt) return;
      if (from.links[index]?.embed || !users.has(target.to)) users.set(target.to, from.path);
    });
  }
  return users;
}
