import { isExcerpt, withExcerpts } from "./excerpt.ts";
import type { Attachment, Document, Target } from "./model.ts";

/**
 * A base, canvas or drawing that is public only for the sake of unlisted notes is unlisted too, or the tree and the
 * search would give away a part of them. `onRequest` holds the paths of those that are public only because they are used.
 */
export function unlistDependants(documents: Map<string, Document>, onRequest: { has(path: string): boolean }): void {
  const all = [...documents.values()];
  const unclaimed = new Set(all.filter(({ listed, path }) => listed && onRequest.has(path)));
  if (unclaimed.size === 0) return;

  // A set is iterated as it grows.
  const listed = new Set(all.filter((document) => document.listed && !unclaimed.has(document)));
  for (const { targets, shownProperties, note } of listed) {
    const claim = (to: Target["to"] | undefined, isEmbed: boolean): void => {
      if (to && isExcerpt(to)) listed.add(to);
      else if (to && to.kind !== "attachment" && unclaimed.has(to) && (isEmbed || to.needs === "use")) listed.add(to);
    };
    targets.forEach((target, index) => claim(target?.to, !!note.body.links[index]!.embed));
    for (const target of targetsIn(shownProperties)) claim(target?.to, false);
  }
  for (const document of unclaimed) {
    if (listed.has(document)) continue;
    for (const side of [document, document.locked?.inner]) Object.assign(side ?? {}, { listed: false, unlisted: true });
  }
}

/** Without those that only unlisted documents use. */
export function listedAttachments(attachments: Attachment[], documents: Document[]): Attachment[] {
  const usedBy = (document: Document): unknown[] =>
    withExcerpts(document).flatMap(({ cover, targets, shownProperties }) => [
      cover,
      ...targets.concat(targetsIn(shownProperties)).map((target) => target?.to),
    ]);
  const hidden = new Set(documents.filter(({ unlisted }) => unlisted).flatMap(usedBy));
  if (!attachments.some((attachment) => hidden.has(attachment))) return attachments;
  for (const document of documents) if (document.listed) for (const used of usedBy(document)) hidden.delete(used);
  return attachments.filter((attachment) => attachment.included || !hidden.has(attachment));
}

function targetsIn(properties: Document["shownProperties"]): (Target | undefined)[] {
  const parts = properties.flatMap(({ items }) => items.flat());
  return parts.flatMap((part) => (typeof part === "object" && "target" in part ? [part.target] : []));
}
