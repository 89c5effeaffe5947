import { UserError, warning, type Diagnostic } from "../../common/diagnostic.ts";
import { foldName } from "../../common/text.ts";
import type { SiteUrl } from "../../model/types.ts";
import { fillPattern, urlPart } from "../../model/urls/permalink-patterns.ts";
import { parsePermalink } from "../../model/urls/permalink.ts";
import type { UrlSpace } from "../../model/urls/url-space.ts";
import type { Output } from "../output.ts";
import type { Site } from "../site.ts";
import { layoutOr } from "./layouts.ts";
import { listingOutputs, paginate } from "./listing.ts";
import { definePage } from "./page.ts";

type Row = Record<string, unknown>;

/** A page for each row of a data file, and one that lists them. */
export interface DataPages {
  name: string;
  title: string;
  url: SiteUrl;
  layout?: string;
  rows: { title: string; url: SiteUrl; index: number }[];
}

export function placeDataPages(site: Site, urls: UrlSpace, diagnostics: Diagnostic[]): DataPages[] {
  const { config, lineOf } = site.loaded;
  return Object.entries(config.dataPages).map(([name, settings]) => {
    const place = lineOf("dataPages", name);
    const list = findRows(site.data(), name);
    if (!list) {
      throw new UserError(1, {
        code: "data",
        ...place,
        message: `"${name}" is no file in .coldframe/data/ that holds a list of rows. Add one, or correct the name.`,
      });
    }

    const rows = list.flatMap((row, index) => {
      const titleKey =
        settings.title ?? ["title", "name"].find((key) => cell(row, key)) ?? Object.keys(row)[0] ?? "title";
      const title = cell(row, titleKey);
      const pattern = settings.permalink ?? `${urls.folderUrl(name)}{${titleKey}}`;
      const filled = fillPattern(pattern, (key) => urlPart(cell(row, key) ?? (key === "slug" ? title : undefined)));
      const wanted = typeof filled === "string" ? parsePermalink(filled) : undefined;
      const url = wanted && urls.claim(wanted, `row ${index + 1} of ${name}`);
      const warn = (fault: string): void => {
        const message = `Row ${index + 1} of "${name}" ${fault}. Correct the row, or the permalink.`;
        diagnostics.push(warning("data-page", message, place));
      };
      if (typeof filled !== "string") warn(`has no address, as its "${filled.missing}" is empty`);
      else if (!url) warn(`has no address, as "${filled}" is none`);
      else if (url !== wanted) warn(`is at /${url}, as /${wanted} is taken`);
      return url ? [{ title: title ?? url, url, index }] : [];
    });
    const title = name
      .split("/")
      .at(-1)!
      .replace(/^./u, (first) => first.toUpperCase());
    return { name, title, url: urls.claim(urls.folderUrl(name), `the list of ${name}`), layout: settings.layout, rows };
  });
}

const rowPage = definePage<{ list: Omit<DataPages, "rows">; title: string; index: number }>(
  "row",
  (site, { list, title, index }, hrefs) => ({
    template: layoutOr(site, list.layout, "row.njk"),
    page: {
      kind: "row",
      title,
      breadcrumbs: [{ title: list.title, url: hrefs.to(list.url) }],
      row: findRows(site.data(), list.name)![index],
    },
  }),
);

export function dataPageOutputs(urls: UrlSpace, lists: DataPages[]): Output[] {
  return lists.flatMap(({ rows, ...list }) => {
    const items = rows.map(({ title, url }) => ({ kind: "row" as const, title, url }));
    return [
      ...listingOutputs({ kind: "collection", title: list.title }, paginate(urls, list.url, items)),
      ...rows.map(({ title, url, index }) => rowPage(url, { list, title, index })),
    ];
  });
}

function findRows(data: Row, name: string): Row[] | undefined {
  const found = name
    .split("/")
    .reduce<unknown>((folder, key) => (isRow(folder) && Object.hasOwn(folder, key) ? folder[key] : undefined), data);
  // TOML has no list at the top, so its rows lie under a key.
  const table = isRow(found) ? Object.values(found) : found;
  const list: unknown = Array.isArray(table) && table.length === 1 && Array.isArray(table[0]) ? table[0] : table;
  return Array.isArray(list) && list.every(isRow) ? list : undefined;
}

/** A spreadsheet's headings often have capitals. */
function cell(row: Row, column: string): string | undefined {
  const key = Object.keys(row).find((heading) => foldName(heading) === foldName(column));
  return (key !== undefined && String(row[key] ?? "").trim()) || undefined;
}

function isRow(value: unknown): value is Row {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
