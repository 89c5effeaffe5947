import type { Tag } from "../../model/types.ts";
import type { UrlSpace } from "../../model/urls/url-space.ts";
import type { Output } from "../output.ts";
import type { Site } from "../site.ts";
import { listingOutputs, paginate, type Listing } from "./listing.ts";

/** A page for each tag, and their index. */
export function tagOutputs(site: Site, urls: UrlSpace): Output[] {
  const url = site.model.addresses().tagIndex;
  if (url === undefined) return [];
  const tags = site.listed.tags();
  const title = site.words.tags!;
  const trail = (tag: Tag | undefined): NonNullable<Listing["breadcrumbs"]> =>
    tag ? [...trail(tag.parent), tag] : [{ title, url }];
  return listingOutputs({ kind: "tags", title }, paginate(urls, url, tags)).concat(
    tags.flatMap((tag) =>
      listingOutputs(
        { kind: "tag", title: `#${tag.name}`, breadcrumbs: trail(tag.parent) },
        paginate(urls, tag.url, [...tag.children, ...tag.notes]),
      ),
    ),
  );
}
