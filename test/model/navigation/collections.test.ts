import { describe, expect, it } from "vitest";
import {
  addressesOf,
  bodyAt,
  brokenReferences,
  filesHolding,
  linksAt,
  listedAt,
  pageAt,
  problemsOf,
  redirectAt,
} from "../../support/html.ts";
import { buildVault, textsOf, type TestVault } from "../../support/vault.ts";

const note = (properties: string, body = "Text.") => `---\n${properties}\n---\n${body}`;
const inFeed = (site: TestVault, path: string) =>
  [...site.read(path).matchAll(/<entry>\n.*\n<title>(.*)</g)].map(([, title]) => title);
const relatedTo = (site: TestVault, address: string) => pageAt(site, address).texts(".related a");

const POSTS = {
  "Blog/Frost.md": note("date: 2024-11-02\ntags: [cold]\nauthors: [Ann, ann, Bo]\nstars: 5"),
  "Blog/Snow.md": note("date: 2025-01-09\ntags: [cold/snow]\nauthors: Bo\nstars: 2"),
  "Blog/Thaw.md": note("date: 2025-02-20\nslug: Big Melt\nstars: 4"),
};

describe("a collection", () => {
  it("chooses by folder, tag or filter, in pages, with the newest first in its feed", async () => {
    const site = await buildVault({
      ...POSTS,
      "coldframe.yaml": `baseUrl: https://site.test
collections:
  blog: { folder: blog, pageSize: 2 }
  cold: { tag: "#cold" }
  best: { filter: { and: [stars > 3] }, sort: title, url: lists/best, feed: true }`,
      "Blog/Blog.md": "My posts.",
      "Cold.md": note("tags: [cold]", "About the cold."),
    });
    expect(problemsOf(site.report)).toEqual([]);
    expect(listedAt(site, "/blog/")).toEqual(["/blog/thaw/", "/blog/snow/"]);
    expect(listedAt(site, "/blog/page/2/")).toEqual(["/blog/frost/"]);
    expect(bodyAt(site, "/cold/").text).toBe("About the cold.");
    expect(listedAt(site, "/cold/")).toEqual(["/blog/snow/", "/blog/frost/"]);
    expect(listedAt(site, "/lists/best/")).toEqual(["/blog/frost/", "/blog/thaw/"]);
    expect(inFeed(site, "lists/best/feed.xml")).toEqual(["Thaw", "Frost"]);
  });

  it("gives addresses by a pattern, which links follow and the plain addresses lead to", async () => {
    const site = await buildVault({
      ...POSTS,
      "coldframe.yaml": 'collections: { blog: { folder: Blog, permalink: "{folder}/{year}/{slug}" } }',
      "Blog/Own.md": note("date: 2020-01-01\npermalink: mine"),
      "Blog/Show day/index.md": note("date: 2023-09-01"),
      "Links.md": "[[Frost]] [[Thaw]] [[Own]] [[Blog/Show day/index|Show]]",
    });
    expect(linksAt(site, "/links/")).toEqual({
      Frost: "/blog/2024/frost/",
      Thaw: "/blog/2025/big-melt/",
      Own: "/mine/",
      Show: "/blog/2023/show-day/",
    });
    expect(redirectAt(site, "/blog/frost/")).toBe("/blog/2024/frost/");
    expect([...problemsOf(site.report), ...brokenReferences(site)]).toEqual([]);
  });

  it("names the notes that lack what it needs, and builds the rest", async () => {
    const site = await buildVault({
      ...POSTS,
      "coldframe.yaml": `collections:
  blog: { folder: Blog, required: [tags], permalink: "{authors}/{slug}" }
  none: { tag: warm }
  good: { filter: stars.round() > 3 }`,
      "Odd.md": note("stars: many"),
    });
    expect(problemsOf(site.report).sort()).toEqual([
      "warning collection Odd.md:1",
      "warning collection coldframe.yaml:3",
      "warning permalink Blog/Thaw.md:1",
      "warning required-property Blog/Thaw.md:1",
    ]);
    expect(listedAt(site, "/good/")).toEqual(["/blog/thaw/", "/ann/frost/"]);
  });

  it.each([
    "foldr: Blog",
    "pageSize: 0",
    "permalink: posts",
    'permalink: "{year/{slug}"',
    "url: ../up",
    "filter: stars >",
    "filter: nope(1)",
  ])("refuses %s, with its line", async (line) => {
    await expect(
      buildVault({
        ...POSTS,
        "coldframe.yaml": `collections:\n  blog:\n    feed: no\n    ${line}`,
      }),
    ).rejects.toMatchObject({ exitCode: 2, diagnostics: [{ file: "coldframe.yaml", line: 4 }] });
  });
});

it("gives each value of a taxonomy a page, and leaves tags as they are", async () => {
  const site = await buildVault({ ...POSTS, "coldframe.yaml": "taxonomies: [authors, Authors, tags]" });
  expect(listedAt(site, "/authors/")).toEqual(["/authors/ann/", "/authors/bo/"]);
  expect(listedAt(site, "/authors/bo/")).toEqual(["/blog/frost/", "/blog/snow/"]);
  expect(pageAt(site, "/blog/frost/").targets("a.term")).toEqual(["/authors/ann/", "/authors/bo/"]);
  expect(addressesOf(site).filter((address) => /^\/(tags|authors)-/.test(address))).toEqual([]);
});

it("gives each row of a data file a page", async () => {
  const site = await buildVault({
    "coldframe.yaml": 'dataPages:\n  seeds: { permalink: "seeds/{kind}/{slug}" }\n  tools:',
    ".coldframe/data/seeds.csv": "Kind,Name\nLeek,<b>Musselburgh\nPea,Meteor\n,Unknown",
    ".coldframe/data/tools.toml": '[[tool]]\nname = "Hoe"',
    "Note.md": "",
  });
  expect(listedAt(site, "/seeds/")).toEqual(["/seeds/leek/b-musselburgh/", "/seeds/pea/meteor/"]);
  expect(pageAt(site, "/seeds/leek/b-musselburgh/").texts("h1")).toEqual(["<b>Musselburgh"]);
  expect(listedAt(site, "/tools/")).toEqual(["/tools/hoe/"]);
  expect(problemsOf(site.report)).toEqual(["warning data-page coldframe.yaml:2"]);
});

it("relates notes by the weights of their tags, links and properties", async () => {
  const site = await buildVault({
    "Leek.md": note("tags: [winter]\nfamily: Onion", "[[Soup]]"),
    "Garlic.md": note("family: onion"),
    "Kale.md": note("tags: [Winter]"),
    "Soup.md": "",
    "Tools/index.md": note("tags: [winter]"),
    "Tools/Spade.md": "",
  });
  for (const [config, expected] of [
    ["", []],
    ["related: { tags: 2, properties: { family: 3 } }", ["Garlic", "Kale", "Soup"]],
    ["related: { count: 1, links: 2 }", ["Soup"]],
    ["related: { links: 0 }", ["Kale"]],
  ] as const) {
    site.write({ "coldframe.yaml": config });
    await site.build();
    expect(relatedTo(site, "/leek/")).toEqual(expected);
  }
});

it("keeps what is restricted out of every list, and each change equals a clean build", async () => {
  const files = {
    ...POSTS,
    "coldframe.yaml": `title: Plot
baseUrl: https://site.test
collections:
  blog: { folder: Blog, feed: true, pageSize: 3, permalink: "{year}/{slug}" }
  cold: { tag: cold }
  best: { filter: stars > 3 }
taxonomies: [authors]
related: { properties: { authors: 1 } }`,
  };
  const site = await buildVault(files);
  const secret = "date: 2031-01-01\ntags: [cold]\nauthors: [Bo, Xyzzy]\nstars: 5";
  for (const [key, named] of [
    ["x: y", undefined],
    ["unlisted: true", []],
    ["private: true", []],
    ["password: four long words here", ["/blog/page/2/"]],
  ] as const) {
    const changed = { "Blog/Hail.md": note(`${secret}\n${key}`, "xyzzy [[Frost]]") };
    site.write(changed);
    await site.build();
    expect(textsOf(site.out)).toEqual(textsOf((await buildVault({ ...files, ...changed })).out));
    expect(relatedTo(site, "/2024/frost/").includes("Hail")).toBe(!named);
    expect(inFeed(site, "blog/feed.xml").includes("Hail")).toBe(!named);
    if (!named) continue;
    const lists = addressesOf(site).filter((address) => /^\/(?:blog\/(?:page|$)|cold|best|authors)/.test(address));
    expect(lists.filter((address) => listedAt(site, address).includes("/blog/hail/"))).toEqual(named);
    expect(filesHolding(site, "xyzzy")).toEqual(key.startsWith("unlisted") ? ["blog/hail/index.html"] : []);
  }
});
