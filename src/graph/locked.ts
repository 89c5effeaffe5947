import { shortHash } from "../common/hash.ts";
import { emptyBody, type CompiledNote } from "../markdown/note.ts";
import { bodyTerms } from "../search/terms.ts";
import type { VaultFile } from "../vault/scan.ts";
import type { Attachment, Document, Locked, SiteUrl } from "./model.ts";
import { ASSET_FOLDER } from "./url-space.ts";

/** What the rest of the site gets in place of a note with a password: its title and its place, and nothing else. */
export function blankNote({ known: { title, permalink, order }, draft }: CompiledNote): CompiledNote {
  const body = emptyBody();
  const known = { title, permalink, order, tags: [], aliases: [], cssclasses: [] };
  return { hash: "locked", properties: [], known, body, terms: bodyTerms(body), textBytes: 0, draft, problems: [] };
}

/** A page's own encrypted copy of a file that no open page uses. Its URL tells neither its name nor its type. */
export function sealAttachment({ attachments, inner: page }: Locked, file: VaultFile): Attachment {
  let attachment = attachments.get(file.path);
  if (!attachment) {
    const url = `${ASSET_FOLDER}locked/${shortHash(page.path)}-${attachments.size + 1}.bin` as SiteUrl;
    attachment = { kind: "attachment", file, path: file.path, url, included: false, usedBy: page.path, sealed: true };
    attachments.set(file.path, attachment);
  }
  return attachment;
}

/** A page's own excerpt, or its copy of a base, canvas or drawing that no open page uses. Only that page can reach it. */
export function sealDocument({ embedded }: Locked, key: string, create: () => Document): Document {
  if (!embedded.has(key)) embedded.set(key, { ...create(), listed: false });
  return embedded.get(key)!;
}

/** All that a page with a password can show, and that the site's `documents` lack. */
export function sealedDocuments({ locked }: Document): Document[] {
  return locked ? [locked.inner, ...locked.embedded.values()] : [];
}
