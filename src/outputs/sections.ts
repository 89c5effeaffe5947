import type { Diagnostic } from "../common/diagnostic.ts";
import { UrlSpace } from "../model/urls/url-space.ts";
import { staticOutputs, type CustomFiles } from "./custom-files.ts";
import type { Output } from "./output.ts";
import { placeCollections, type PlacedCollection } from "./pages/collections.ts";
import { placeDataPages, type DataPages } from "./pages/data-pages.ts";
import { placeTaxonomies, type Taxonomy } from "./pages/taxonomies.ts";
import type { Site } from "./site.ts";

/** The parts of a site that the config and `.coldframe/` add, each with its URL. */
export interface Sections {
  statics: Output[];
  collections: PlacedCollection[];
  taxonomies: Taxonomy[];
  dataPages: DataPages[];
  /** All URLs that are taken so far. */
  space: UrlSpace;
  problems: Diagnostic[];
}

export function placeSections(site: Site, statics: CustomFiles["statics"], taken: UrlSpace): Sections {
  const space = new UrlSpace(taken);
  const problems: Diagnostic[] = [];
  return {
    statics: staticOutputs(statics, space, problems),
    collections: placeCollections(site, space),
    taxonomies: placeTaxonomies(site, space),
    dataPages: placeDataPages(site, space, problems),
    space,
    problems,
  };
}

/** The URLs of the sections' own pages, for the sitemap. */
export function sectionUrls({ collections, taxonomies, dataPages }: Sections): string[] {
  return [
    ...collections.filter(({ host }) => !host),
    ...taxonomies.flatMap((taxonomy) => [taxonomy, ...taxonomy.terms.values()]),
    ...dataPages.flatMap((list) => [list, ...list.rows]),
  ].map(({ url }) => url);
}
