import { describe, expect, it } from "vitest";
import { addressesOf, bodyAt, brokenReferences, linksAt, pageAt, problemsOf, redirectAt } from "../support/html.ts";
import { buildVault, PNG } from "../support/vault.ts";

const permalink = (value: string, text = "") => `---\npermalink: ${value}\n---\n${text}`;

describe("a URL", () => {
  it.each([
    ["Cold Beds/Peas & Beans.md", "/cold-beds/peas-and-beans/"],
    ["F# + C.md", "/f-sharp-plus-c/"],
    ["(Don’t) dig_here!.md", "/dont-dig-here/"],
    ["बगीचा.md", "/बगीचा/"],
    ["☀️ Sun.md", "/sun/"],
    ["Plot.canvas", "/plot/"],
    ["Gate.excalidraw.md", "/gate/"],
  ])("of %s is %s", async (path, address) => {
    const site = await buildVault({ [path]: path.endsWith(".canvas") ? "{}" : "" });
    expect(addressesOf(site)).toContain(address);
    expect(brokenReferences(site)).toEqual([]);
  });

  it("of an attachment keeps its folder and extension", async () => {
    const site = await buildVault({ "My Pics/Red Hen.PNG": PNG, "index.md": "![[red hen.png]]" });
    expect(addressesOf(site)).toEqual(["/", "/my-pics/red-hen.png"]);
  });

  it("is a hash where a name has no letter, and is cut where it is too long for a disk", async () => {
    const site = await buildVault({ "index.md": "", "🐝/🐞.md": "", [`${"&".repeat(120)}.md`]: "" });
    expect(addressesOf(site)).toContainEqual(expect.stringMatching(/^\/\w+\/\w+\/$/));
    expect(addressesOf(site)).toHaveLength(4);
    expect(brokenReferences(site)).toEqual([]);
  });

  it("is relative without a base URL, and absolute from its path with one", async () => {
    const site = await buildVault({ "a/b/From.md": "[[To]]", "To.md": "" });
    const href = () => bodyAt(site, "/a/b/from/").one("a").attribute("href");
    expect(href()).toBe("../../../to/");
    await site.build({ baseUrl: "https://me.test/plot" });
    expect(href()).toBe("/plot/to/");
  });
});

describe("a contested URL", () => {
  it("goes to a folder, then a note, then the first path", async () => {
    const site = await buildVault({
      "Hot bed/Soil.md": "",
      "Hot-bed.md": "",
      "Map.canvas": "{}",
      "Map.md": "",
      "a b.md": "",
      "a_b.md": "",
      "index.md": "[[Hot-bed]] [[Map]] [[Map.canvas]] [[a b]] [[a_b]]",
    });
    expect(linksAt(site, "/")).toEqual({
      "Hot-bed": expect.stringMatching(/^\/hot-bed-\w+\/$/),
      Map: "/map/",
      "Map.canvas": expect.stringMatching(/^\/map-\w+\/$/),
      "a b": "/a-b/",
      a_b: expect.stringMatching(/^\/a-b-\w+\/$/),
    });
    const collisions = site.report.diagnostics.filter(({ code }) => code === "url-collision");
    expect(collisions.map(({ file }) => file)).toEqual(["Hot-bed.md", "Map.canvas", "a_b.md"]);
    expect(collisions[2]!.message).toMatch(/a_b\.md.*a b\.md/);
    expect(brokenReferences(site)).toEqual([]);
  });

  it("never lets an attachment replace a page or another attachment", async () => {
    const site = await buildVault({
      "a b.txt": "one",
      "a-b.txt": "two",
      "index.html": "three",
      "404.html": "four",
      "index.md": "[[a b.txt]] [[a-b.txt]] [[index.html]] [[404.html]]",
    });
    expect(Object.values(linksAt(site, "/")).map((path) => site.read(path!))).toEqual(["one", "two", "three", "four"]);
  });

  it("goes to a note before a generated page", async () => {
    const site = await buildVault({ "Tags/Seed.md": "mine", "index.md": "#seed" });
    expect(bodyAt(site, "/tags/seed/").text).toBe("mine");
    const tagPage = bodyAt(site, "/").one("a.tag").target!;
    expect(pageAt(site, tagPage).targets(".page-list a")).toContain("/");
  });
});

describe("a permalink", () => {
  it.each([
    ["Who_We_Are", "/Who_We_Are/"],
    ["/old/post.html", "/old/post.html"],
    ["a/b/index.html", "/a/b/"],
    ["50% off", "/50% off/"],
    ["/", "/"],
  ])("%s is kept as typed, and the plain URL redirects there", async (typed, address) => {
    const site = await buildVault({ "Team.md": permalink(typed, "[[From]]"), "From.md": "[[Team]]" });
    expect(bodyAt(site, "/from/").one("a").target).toBe(address);
    expect(linksAt(site, address)).toEqual({ From: "/from/" });
    expect(redirectAt(site, "/team/")).toBe(address);
  });

  it.each(["../up", "a/../../up", "%2e%2e/up", "https://x.test/a", ".git/config", "_coldframe/a", "a\\b"])(
    "%s is ignored, with a warning",
    async (typed) => {
      const site = await buildVault({ "Team.md": permalink(JSON.stringify(typed)) });
      expect(addressesOf(site)).toEqual(["/", "/team/"]);
      expect(problemsOf(site.report)).toEqual(["warning permalink Team.md:2"]);
    },
  );

  it("that two notes share leaves both published", async () => {
    const site = await buildVault({ "A.md": permalink("same", "first"), "B.md": permalink("same", "second") });
    expect(bodyAt(site, "/same/").text).toBe("first");
    expect(bodyAt(site, redirectAt(site, "/b/")).text).toBe("second");
    expect(problemsOf(site.report)).toEqual(["warning url-collision B.md:2"]);
  });
});

describe("an alias", () => {
  it("redirects if it holds a slash, unless a note is there now", async () => {
    const site = await buildVault({
      "New.md": "---\naliases: [Plain, Old Beds/Leek.md, /Was, kept/Note]\n---",
      "kept/Note.md": "still here",
    });
    expect(addressesOf(site)).toEqual(["/", "/kept/", "/kept/note/", "/new/", "/old-beds/leek/", "/was/"]);
    expect(redirectAt(site, "/old-beds/leek/")).toBe("/new/");
    expect(bodyAt(site, "/kept/note/").text).toBe("still here");
  });

  it("that names a folder's former note redirects from the folder's URL", async () => {
    const site = await buildVault({ "New.md": "---\naliases: [Sheds/index, Huts/Huts.md]\n---" });
    expect([redirectAt(site, "/sheds/"), redirectAt(site, "/huts/")]).toEqual(["/new/", "/new/"]);
  });
});

it("always writes .nojekyll and 404.html, the latter from 404.md, which no list names", async () => {
  const site = await buildVault({ "A.md": "" });
  expect(site.read(".nojekyll")).toBe("");
  expect(pageAt(site, "/404.html").all("h1")).toHaveLength(1);
  site.write({ "404.md": "Lost? See [[A]]." });
  await site.build();
  expect(bodyAt(site, "/404.html").text).toBe("Lost? See A.");
  expect(pageAt(site, "/").targets(".page-list a")).toEqual(["/a/"]);
  expect(pageAt(site, "/a/").all(".backlinks a")).toEqual([]);
});

it("makes a note its folder's page where its permalink is the folder's address", async () => {
  const site = await buildVault({
    "Beds/Overview.md": permalink("beds", "All beds."),
    "Beds/North.md": "[[Overview]]",
  });
  expect(site.report.diagnostics).toEqual([]);
  expect(bodyAt(site, "/beds/").text).toBe("All beds.");
  expect(pageAt(site, "/beds/").targets(".page-list a")).toEqual(["/beds/north/"]);
  expect(redirectAt(site, "/beds/overview/")).toBe("/beds/");
});

it("completes an address that lacks a slash, which a browser would look for on the site", async () => {
  const site = await buildVault({ "index.md": "<https:/example.com/a>" });
  expect(bodyAt(site, "/").one("a").attribute("href")).toBe("https://example.com/a");
});
