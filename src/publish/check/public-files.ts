import type { PlannedSite } from "../../build/pipeline.ts";
import { compareCodePoints } from "../../common/text.ts";
import { encodePath } from "../../common/urls.ts";
import type { Attachment, Document } from "../../graph/model.ts";
import { allAttachments } from "../../site/images.ts";
import { readMarks } from "../../vault/marks.ts";
import type { ObsidianSettings } from "../../vault/obsidian.ts";
import { createPrivacyPolicy, type PrivacyPolicy } from "../../vault/privacy.ts";
import type { ExtraFiles } from "../extra-files.ts";
import type { DocumentReason, PublicFile } from "./report.ts";

export function listPublic(
  { graph, loaded: { config } }: PlannedSite,
  settings: ObsidianSettings,
  { stylesheets, copied }: ExtraFiles,
): PublicFile[] {
  const policy = createPrivacyPolicy(config, settings);
  const urlOf = ({ url }: { url: string }): string => (config.baseUrl ? config.baseUrl + encodePath(url) : `/${url}`);
  const users = usersOfViews(graph.documents.concat(graph.excerpts));
  const documents = graph.documents.map((document): PublicFile => {
    const why = whyDocument(document, policy, config.publish);
    const usedBy = why === "embedded" ? users.get(document) : undefined;
    return { file: document.path, kind: document.kind, why, url: urlOf(document), usedBy: usedBy ?? null };
  });
  const attachments = allAttachments(graph).map((attachment): PublicFile => {
    const { path, sealed, included, usedBy = null } = attachment;
    const why = sealed ? "encrypted" : included ? "included" : usedBy ? "used" : "config";
    return { file: path, kind: "attachment", why, url: urlOf(attachment), usedBy };
  });
  const excerpts = oncePerFile(graph.excerpts).map((excerpt): PublicFile => {
    const { path, kind } = excerpt;
    return { file: path, kind, why: "embedded", url: null, usedBy: users.get(excerpt) ?? null };
  });
  const embedded = graph.locked.flatMap((page) =>
    oncePerFile([...page.locked!.embedded.values()]).map(({ path, kind, embedOnly }): PublicFile => ({
      file: path,
      kind,
      why: "encrypted",
      url: embedOnly ? null : urlOf(page),
      usedBy: page.path,
    })),
  );
  const added = [...stylesheets.map(({ path }) => ({ path, url: undefined })), ...copied];
  const look = added.map(({ path, url }): PublicFile => ({
    file: path,
    kind: "attachment",
    why: "config",
    url: url === undefined ? null : urlOf({ url }),
    usedBy: null,
  }));
  return [...documents, ...excerpts, ...attachments, ...embedded, ...look].sort((a, b) =>
    compareCodePoints(a.file, b.file),
  );
}

/** Several parts of one file may be embedded. The first is embedded by another file. */
function oncePerFile(documents: Document[]): Document[] {
  const seen = new Set<string>();
  return documents.filter(({ path }) => seen.size < seen.add(path).size);
}

function whyDocument(document: Document, policy: PrivacyPolicy, publish: "all" | "marked"): DocumentReason {
  if (document.locked) return "password";
  const { file, kind, note } = document;
  const { unlisted, audience, marked } = readMarks(note.properties, []);
  if (unlisted) return "unlisted";
  if (audience) return "audience";
  const onRequest = kind === "base" || policy.excludedBy(file) !== undefined || (publish === "marked" && !marked);
  if (onRequest) return policy.isIncluded(file) ? "included" : "embedded";
  return marked ? "marked" : "default";
}

/** For each canvas, base, drawing and excerpt, a document that embeds it, or else one that links to it. */
function usersOfViews(documents: Document[]): Map<Document | Attachment, string> {
  const users = new Map<Document | Attachment, string>();
  for (const from of documents) {
    from.targets.forEach((target, index) => {
      if (!target || target.to.kind === "attachment" || target.to.path === from.path) return;
      if (target.to.kind === "note" && !target.to.embedOnly) return;
      if (from.note.body.links[index]?.embed || !users.has(target.to)) users.set(target.to, from.path);
    });
  }
  return users;
}
