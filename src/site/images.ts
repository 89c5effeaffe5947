import type { Graph } from "../graph/graph.ts";
import type { Attachment, SiteUrl } from "../graph/model.ts";
import { ASSET_FOLDER } from "../graph/url-space.ts";
import type { Picture } from "../images/picture.ts";
import type { VaultFile } from "../vault/scan.ts";

/** The open ones, and the encrypted ones of each page with a password. */
export function allAttachments({ attachments, locked }: Graph): Attachment[] {
  return attachments.concat(locked.flatMap((document) => [...document.locked!.attachments.values()]));
}

/** Sets `image` on each attachment. Only a variant that an open page can show is planned, and a template can show any. */
export function attachImages(graph: Graph, pictures: Map<VaultFile, Picture>, forTemplates = false): void {
  const variantCounts = pictures.size > 0 ? countWantedVariants(graph) : undefined;
  for (const attachment of allAttachments(graph)) {
    const picture = pictures.get(attachment.file);
    attachment.image =
      picture &&
      imageOf(picture, forTemplates && !attachment.sealed ? Infinity : (variantCounts?.get(attachment) ?? 0));
  }
}

function imageOf(picture: Picture, variantCount: number): Attachment["image"] {
  const variants = picture.facts.widths
    .slice(0, variantCount)
    .map((width) => ({ width, url: `${ASSET_FOLDER}images/${picture.hash.slice(0, 16)}-${width}.webp` as SiteUrl }));
  return { picture, variants, key: `${picture.hash}:${variants.length}` };
}

/** An embed takes all widths, and a cover the smallest. */
function countWantedVariants({ documents, excerpts }: Graph): Map<Attachment, number> {
  const counts = new Map<Attachment, number>();
  for (const { cover, note, targets } of documents.concat(excerpts)) {
    if (typeof cover === "object" && !counts.has(cover)) counts.set(cover, 1);
    targets.forEach((target, index) => {
      if (target?.to.kind === "attachment" && note.body.links[index]?.embed) counts.set(target.to, Infinity);
    });
  }
  return counts;
}
