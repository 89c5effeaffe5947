import type { CollectionSettings } from "../../model/navigation/collections.ts";
import { collectionUrl } from "../../model/navigation/order.ts";
import type { Folder, ListedNote, SiteUrl } from "../../model/types.ts";
import type { UrlSpace } from "../../model/urls/url-space.ts";
import { feedOutput } from "../feeds/feed.ts";
import type { Output } from "../output.ts";
import type { Site } from "../site.ts";
import { listingOutputs, paginate } from "./listing.ts";

export interface PlacedCollection {
  name: string;
  settings: CollectionSettings;
  title: string;
  url: SiteUrl;
  /** The folder or note whose page is at the collection's URL. That page then lists the collection. */
  host?: Folder | ListedNote;
  feedUrl?: SiteUrl;
}

export function placeCollections({ config, listed, collections }: Site, urls: UrlSpace): PlacedCollection[] {
  const placed: PlacedCollection[] = [];
  for (const [name, { settings }] of collections.all()) {
    const wanted = collectionUrl(name, settings)!;
    const isThere = ({ url }: { url: SiteUrl }): boolean => url === wanted;
    const host = placed.some(isThere)
      ? undefined
      : (listed.folders().find(isThere) ??
        listed.notes().find((note) => isThere(note) && note.kind === "note" && !note.isLocked));
    const url = host ? wanted : urls.claim(wanted, `the collection ${name}`);
    const feedUrl =
      settings.feed && config.baseUrl !== undefined && url !== ""
        ? urls.claim(`${url.replace(/\.html?$/, "/")}feed.xml` as SiteUrl, `the feed of ${name}`)
        : undefined;
    const title = settings.title ?? host?.title ?? name.replace(/^./u, (first) => first.toUpperCase());
    placed.push({ name, settings, title, url, host, feedUrl });
  }
  return placed;
}

export function collectionOutputs(site: Site, urls: UrlSpace, placed: PlacedCollection[]): Output[] {
  return placed.flatMap(({ name, settings, title, url, host, feedUrl }) => {
    const feeds = feedUrl ? [feedOutput(feedUrl, { url: feedUrl, title, pageUrl: url, collection: name })] : [];
    if (host) return feeds;
    const parts = paginate(urls, url, site.collections.notes(name), settings.pageSize);
    return [...listingOutputs({ kind: "collection", title, layout: settings.layout }, parts), ...feeds];
  });
}
