import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { listedAt, pageAt, problemsOf } from "../../support/html.ts";
import { buildVault, readTree, type TestVault } from "../../support/vault.ts";

const note = (properties: string) => `---\n${properties}\n---\nText.`;

/** The entries of the folder at this address, as the file tree has them. */
function inTree(site: TestVault, address: string) {
  const [id, group] = /data-tree="([^"]*)"/.exec(site.read(address))![1]!.split(" ").at(-1)!.split(".");
  return JSON.parse(site.read(`_coldframe/tree/${group}-0.json`))[id!].rows.map(([, url]) => `/${url}`);
}

/** This page and those that "next" leads to. */
function walk(site: TestVault, address: string): string[] {
  const [next] = pageAt(site, address).targets('.previous-next a[rel="next"]');
  return [address, ...(next ? walk(site, next) : [])];
}

const POSTS = {
  "Blog/A.md": note("title: Yarrow\ndate: 2024-03-01\nrank: 2"),
  "Blog/B.md": note('title: Zinnia\ndate: 2025-01-01\nrank: "10"'),
  "Blog/C.md": note("title: Aster\ndate: 2023-07-01\nrank: -1"),
};

describe("the tree, listings and previous/next", () => {
  it("agree under every setting, as it changes", async () => {
    const site = await buildVault(POSTS);
    for (const [config, order] of [
      ["nav: { reverse: true }", "cba"],
      ["nav: { sort: Title }", "cab"],
      ["nav: { sort: rank, reverse: true }", "bac"],
      ["nav: { reverse: true, folders: { blog/: { sort: date } } }", "cab"],
      ["collections: { blog: { folder: Blog } }", "bac"],
      ["collections: { posts: { folder: Blog, reverse: false } }", "cab"],
      ["collections: { blog: { folder: Blog } }\nnav: { folders: { Blog: { sort: name } } }", "abc"],
      ["collections: { blog: { folder: Blog, sort: date } }\nnav: { folders: { Blog: { sort: name } } }", "bac"],
      ['collections: { best: { folder: Blog, filter: "rank == 2" } }', "abc"],
    ]) {
      site.write({ "coldframe.yaml": config! });
      await site.build();
      const expected = [...order!].map((name) => `/blog/${name}/`);
      const found = [listedAt(site, "/blog/"), inTree(site, "/blog/"), walk(site, expected[0]!)];
      expect(found, config).toEqual([expected, expected, expected]);
    }
  });

  it("put pinned notes first, and a collection's folders where their newest note belongs", async () => {
    const site = await buildVault({
      ...POSTS,
      "coldframe.yaml": "collections: { blog: { folder: Blog } }",
      "Blog/Start.md": note("date: 2020-01-01\norder: 1"),
      "Blog/Trips/Kew.md": note("date: 2024-06-01"),
      "Blog/Trips/Wisley.md": note("date: 2022-06-01"),
      "Blog/Show/index.md": note("date: 2023-09-01"),
    });
    const inBlog = (names: string) => names.split(" ").map((name) => `/blog/${name}/`);
    expect(inTree(site, "/blog/")).toEqual(inBlog("start b trips a show c"));
    expect(listedAt(site, "/blog/")).toEqual(inBlog("start b trips/kew a show c trips/wisley"));
    expect(walk(site, "/blog/start/")).toEqual(listedAt(site, "/blog/"));
  });
});

describe("a folder's settings", () => {
  it("hide it from the tree, its parent and its neighbours, and keep its pages", async () => {
    const site = await buildVault({
      "coldframe.yaml": "nav:\n  folders:\n    Beds/Old: { hidden: true }\n    Gone: { hidden: true }",
      "Beds/North.md": "",
      "Beds/South.md": "",
      "Beds/Old/Rubble.md": "",
      "Beds/Old/Weeds.md": "",
    });
    const shown = ["/beds/north/", "/beds/south/"];
    expect([listedAt(site, "/beds/"), inTree(site, "/beds/"), walk(site, shown[0]!)]).toEqual([shown, shown, shown]);
    expect(walk(site, "/beds/old/rubble/")).toEqual(listedAt(site, "/beds/old/"));
    expect([...readTree(join(site.out, "_coldframe/tree")).values()].join()).not.toMatch(/old|rubble/i);
    expect(problemsOf(site.report)).toEqual(["notice nav-folder coldframe.yaml:4"]);
  });

  it("relabel it everywhere, at the same address", async () => {
    const site = await buildVault({
      "coldframe.yaml": "nav: { folders: { 01 veg: { label: Roots & <leaves> } } }",
      "01 veg/index.md": "",
      "01 veg/Leek.md": "",
    });
    expect(pageAt(site, "/").texts(".page-list a")).toContain("Roots & <leaves>");
    expect(pageAt(site, "/01-veg/").texts("h1")).toEqual(["Roots & <leaves>"]);
    expect(pageAt(site, "/01-veg/leek/").texts(".breadcrumbs a")).toContain("Roots & <leaves>");
  });
});
