import type { Attachment, Image, SiteUrl } from "../model/types.ts";
import { ASSET_FOLDER } from "../model/urls/url-space.ts";
import type { VaultPath } from "../vault/paths.ts";
import { defineOutput, type Output } from "./output.ts";
import { sealedAttachment } from "./pages/locked-page.ts";
import { siteValues, type Site } from "./site.ts";

const ALL_WIDTHS = 100;

/** An embed needs all widths, and a cover only the smallest. A template that calls `image` may need any. */
const variantCount = siteValues(({ values, model, templates }) =>
  values.derive(
    "variant count",
    (path) => {
      const use = model.attachments.open().get(path as VaultPath)?.use;
      return use === "embed" || templates.names("image") ? ALL_WIDTHS : Number(use === "cover");
    },
    { stored: true },
  ),
);

export function imageOf(site: Site, { path, sealedIn }: Attachment): Image | undefined {
  const picture = site.model.sources.picture(path);
  if (!picture) return undefined;
  const variants = picture.facts.widths
    .slice(0, sealedIn ? 0 : variantCount(site)(path))
    .map((width) => ({ width, url: `${ASSET_FOLDER}images/${picture.hash.slice(0, 16)}-${width}.webp` as SiteUrl }));
  return { picture, variants };
}

const fullSize = defineOutput<Attachment>("attachment", ({ model: { sources } }, { path }) => {
  const picture = sources.picture(path);
  const isCopy = !picture || picture.facts.treatment === "copy";
  return { content: isCopy ? { copyOf: sources.diskPath(path) } : () => picture.fullSize() };
});

const variant = defineOutput<[Attachment, width: number]>("variant", ({ model: { sources } }, [{ path }, width]) => {
  const picture = sources.picture(path)!;
  return { content: () => picture.variant(width) };
});

/** The attachments, and the variants of those that are pictures. */
export function attachmentOutputs(attachments: readonly Attachment[]): Output[] {
  // By path, since two files with the same content share their variants.
  const outputs = new Map<string, Output>();
  for (const attachment of attachments) {
    const { url, sealedIn } = attachment;
    outputs.set(url, (sealedIn ? sealedAttachment : fullSize)(url, attachment));
    for (const copy of attachment.image?.variants ?? [])
      outputs.set(copy.url, variant(copy.url, [attachment, copy.width]));
  }
  return [...outputs.values()];
}
