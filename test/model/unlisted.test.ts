import { expect, it } from "vitest";
import { openPage } from "../support/browser.ts";
import { addressesOf, pageAt } from "../support/html.ts";
import { buildVault, PNG } from "../support/vault.ts";

const baseUrl = "https://site.test/garden/";
const FILES = {
  "index.md": "Hello.",
  "Beds/Old.md": "---\ndate: 2023-04-01\n---\nFirst.[^1]\n\n[^1]: A note.",
  "Beds/Mâche & co.md":
    "---\ndate: 2024-04-01T09:30:00+02:00\ntags: [leaf]\ncover: a.png\n---\n]]> <b>1 < 2</b>\u0008\uffff [[Old]] ![[a.png]]",
  "a.png": PNG,
};

/** The texts of the elements that each selector finds, read by a real XML parser. */
async function readXml(xml: string, ...selectors: string[]) {
  const { page } = await openPage("about:blank");
  return page.evaluate(
    ([source, all]) => {
      const parsed = new DOMParser().parseFromString(source, "application/xml");
      return ["parsererror", ...all].map((selector) =>
        [...parsed.querySelectorAll(selector)].map((node) => node.textContent),
      );
    },
    [xml, selectors] as const,
  );
}

it("writes an Atom feed, newest first, with full content and absolute links", async () => {
  const site = await buildVault(FILES, { baseUrl });
  const [errors, required, ids, published, contents] = await readXml(
    site.read("feed.xml"),
    "feed > :is(id, title, updated, author)",
    "entry > id",
    "published",
    "content",
  );
  expect(errors).toEqual([]);
  expect(required).toEqual([baseUrl, "vault", "2025-01-15T00:00:00Z", "vault"]);
  expect(ids).toEqual([`${baseUrl}beds/m%C3%A2che-and-co/`, `${baseUrl}beds/old/`]);
  expect(published).toEqual(["2024-04-01T07:30:00Z", "2023-04-01T00:00:00Z"]);
  const urls = [...contents.join().matchAll(/(?:href|src)="(.*?)"/g)].map(([, url]) => url);
  expect(urls).toEqual(["beds/old/", "a.png", "beds/old/#fn:1", "beds/old/#fnref:1"].map((path) => baseUrl + path));
});

it("lists every page in the sitemap, and names that in robots.txt", async () => {
  const site = await buildVault(FILES, { baseUrl });
  const [errors, locations] = await readXml(site.read("sitemap.xml"), "urlset > url > loc");
  expect(errors).toEqual([]);
  expect(locations.map((url) => decodeURI(url).slice(baseUrl.length - 1)).sort()).toEqual(
    [...addressesOf(site).filter((address) => address.endsWith("/")), "/recent/"].sort(),
  );
  expect(site.read("robots.txt")).toContain(`Sitemap: ${baseUrl}sitemap.xml`);
});

it("gives a page its canonical URL and link preview", async () => {
  const page = pageAt(await buildVault(FILES, { baseUrl }), "/beds/mâche-and-co/");
  const content = (name: string) => page.one(`meta[property="og:${name}"]`).attribute("content");
  expect(page.one('link[rel="canonical"]').attribute("href")).toBe(content("url"));
  expect(["title", "type", "image"].map(content)).toEqual(["Mâche & co", "article", `${baseUrl}a.png`]);
});

it("shows recent notes on their page and at home, unless switched off", async () => {
  const site = await buildVault(FILES);
  expect(pageAt(site, "/recent/").texts(".page-list a")).toEqual(["Mâche & co", "Old"]);
  expect(pageAt(site, "/").texts(".recent-list a")).toEqual(["Mâche & co", "Old"]);
  site.write({ "coldframe.yaml": "panels: { recent: false }" });
  await site.build();
  expect(() => site.read("recent/")).toThrow("ENOENT");
  expect(pageAt(site, "/").all(".recent")).toEqual([]);
});
