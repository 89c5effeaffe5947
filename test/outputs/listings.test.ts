import { describe, expect, it } from "vitest";
import { addressesOf, bodyAt, brokenReferences, listedAt, pageAt, problemsOf } from "../support/html.ts";
import { buildVault } from "../support/vault.ts";

const notes = (...names: string[]) => Object.fromEntries(names.map((name) => [`${name}.md`, name]));

describe("a folder's page", () => {
  it.each([
    [["Bees/index", "Bees/Bees", "Bees"], "Bees/index"],
    [["Bees/Bees", "Bees"], "Bees/Bees"],
    [["Bees"], "Bees"],
  ])("among %j is %s, with the listing below", async (candidates, winner) => {
    const site = await buildVault(notes(...candidates, "Bees/Queen"));
    expect(bodyAt(site, "/bees/").text).toBe(winner);
    expect(pageAt(site, "/bees/").texts("h1")).toEqual(["Bees"]);
    expect(listedAt(site, "/bees/")).toContain("/bees/queen/");
    expect(listedAt(site, "/bees/")).not.toContain("/bees/");
    expect(brokenReferences(site)).toEqual([]);
  });

  it("lists pinned notes, then folders, then notes in natural order", async () => {
    const site = await buildVault({ ...notes("Row 10", "row 9", "Shed/A"), "Zinc.md": "---\norder: 1\n---" });
    expect(listedAt(site, "/")).toEqual(["/zinc/", "/shed/", "/row-9/", "/row-10/"]);
  });

  it("sorts by a property, with the notes that lack it or leave it empty last", async () => {
    const site = await buildVault({
      "coldframe.yaml": "nav: { sort: crop }",
      "A.md": "---\ncrop:\n---",
      "B.md": "---\ncrop: '%%a%%rye'\n---",
      "C.md": "---\ncrop: oats\n---",
      "D.md": "",
    });
    expect(listedAt(site, "/")).toEqual(["/c/", "/b/", "/a/", "/d/"]);
  });

  it("sorts by date, newest first", async () => {
    const site = await buildVault({
      "coldframe.yaml": "nav: { sort: date, reverse: true }",
      "A.md": "---\ndate: 2020-05-01\n---",
      "B.md": "---\ndate: 2021-01-01\n---",
    });
    expect(listedAt(site, "/")).toEqual(["/b/", "/a/"]);
  });

  it("lists the files that `include` names", async () => {
    const site = await buildVault({
      "coldframe.yaml": 'include: ["*.pdf"]',
      "Scans/a.pdf": "%PDF-1.4",
      "Papers/b.pdf": "%PDF-1.4",
      "Papers/Review.md": "",
    });
    expect(addressesOf(site)).toEqual(["/", "/papers/", "/papers/b.pdf", "/papers/review/", "/scans/", "/scans/a.pdf"]);
    expect(listedAt(site, "/")).toEqual(["/papers/", "/scans/"]);
    expect(listedAt(site, "/papers/")).toEqual(["/papers/b.pdf", "/papers/review/"]);
  });
});

it("pages a long listing, and gives way to a note at a page's URL", async () => {
  const days = Array.from({ length: 130 }, (_, at) => [`Log/Day ${at}.md`, "#day"]);
  const site = await buildVault({ ...Object.fromEntries(days), "Log/page/2.md": "mine" });
  expect(bodyAt(site, "/log/page/2/").text).toBe("mine");
  for (const first of ["/log/", "/tags/day/"]) {
    const second = pageAt(site, first).one('a[rel="next"]').target!;
    const listed = [...listedAt(site, first), ...listedAt(site, second)].filter((url) => url!.includes("/day-"));
    expect(listed).toEqual(days.map((_, at) => `/log/day-${at}/`));
    expect(pageAt(site, second).targets('a[rel="prev"]')).toEqual([first]);
  }
});

describe("the home page", () => {
  it.each([
    [["INDEX", "Home", "README"], "INDEX"],
    [["home", "README"], "home"],
    [["ReadMe", "sub/index"], "ReadMe"],
  ])("among %j is %s", async (names, winner) => {
    expect(bodyAt(await buildVault(notes(...names)), "/").text).toBe(winner);
  });

  it("is the configured note, whose folder then has no page", async () => {
    const site = await buildVault({ "coldframe.yaml": "home: start", ...notes("Meta/Start", "Home") });
    expect(bodyAt(site, "/").text).toBe("Meta/Start");
    expect(addressesOf(site)).toEqual(["/", "/home/"]);
  });

  it("is a listing, with a warning, if the configured note is private", async () => {
    const site = await buildVault({ "coldframe.yaml": "home: Start", "Start.md": "---\ndraft: true\n---", "A.md": "" });
    expect(listedAt(site, "/")).toEqual(["/a/"]);
    expect(problemsOf(site.report)).toEqual(["warning home coldframe.yaml:1"]);
  });
});

describe("tags", () => {
  it("have one page in any letter case, which lists the notes of nested tags too", async () => {
    const site = await buildVault({ "A.md": "#Pest/Slug #pest", "B.md": "---\ntags: PEST, 害虫\n---" });
    expect(bodyAt(site, "/a/").targets("a.tag")).toEqual(["/tags/pest/slug/", "/tags/pest/"]);
    expect(listedAt(site, "/tags/pest/")).toEqual(["/tags/pest/slug/", "/a/", "/b/"]);
    expect(listedAt(site, "/tags/")).toEqual(["/tags/pest/", "/tags/pest/slug/", "/tags/害虫/"]);
  });

  it("that share a slug keep their notes apart", async () => {
    const site = await buildVault({ "A.md": "#to_do", "B.md": "#to-do" });
    expect(listedAt(site, "/tags/to-do/")).toEqual(["/b/"]);
    expect(listedAt(site, bodyAt(site, "/a/").one("a.tag").target!)).toEqual(["/a/"]);
  });

  it("are plain text where no listed note has them", async () => {
    const site = await buildVault({ "404.md": "#lost", "index.md": "" });
    expect(bodyAt(site, "/404.html").text).toBe("#lost");
    expect(bodyAt(site, "/404.html").all("a")).toEqual([]);
    expect(addressesOf(site)).toEqual(["/"]);
  });
});
