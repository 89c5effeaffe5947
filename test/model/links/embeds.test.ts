import { describe, expect, it } from "vitest";
import { bodyAt, brokenReferences, linksAt, pageAt, problemsOf } from "../../support/html.ts";
import { buildVault, PNG } from "../../support/vault.ts";

async function embedded(source: string, fragment: string) {
  const site = await buildVault({ "Source.md": source, "Host.md": `![[Source#${fragment}]]\n\nAfter.` });
  expect(problemsOf(site.report)).toEqual([]);
  expect(brokenReferences(site)).toEqual([]);
  return bodyAt(site, "/host/").one(".markdown-embed .markdown-embed-content");
}

describe("an embedded section", () => {
  it.each([
    ["ends at a heading of its level", "## A\none\n### B\ntwo\n## C\nthree", "A one B two"],
    ["ends at a higher heading", "# T\n### A\none\n## C\nthree", "A one"],
    ["passes a quoted heading", "## A\none\n> ## Q\n\ntwo\n# C", "A one Q two"],
    ["ends with the quote that it starts in", "> ## A\n> one\n\ntwo", "A one"],
    ["closes raw HTML that it leaves open", "## A\n<div>\n\none\n\n## C\n\n</div>", "A one"],
  ])("%s", async (_, source, text) => {
    expect((await embedded(source, "A")).text).toBe(text);
  });

  it("is only a link when the heading is missing", async () => {
    const site = await buildVault({ "Source.md": "whole note", "Host.md": "![[Source#Gone]]" });
    expect(linksAt(site, "/host/")).toEqual({ "Source > Gone": "/source/" });
    expect(problemsOf(site.report)).toEqual(["warning dead-fragment Host.md:1"]);
  });
});

describe("an embedded block", () => {
  it.each([
    ["a paragraph", "one\n\ntwo ^b\n\nthree", "p", "two"],
    ["an item with its children", "- one\n- two ^b\n\t- sub\n- three", "ul", "two sub"],
    ["a task", "- [ ] one\n- [x] two ^b", 'ul li.task-list-item[data-task="x"]', "two"],
    ["a numbered item", "1. one\n\t1. sub\n2. two ^b\n3. three", 'ol[start="2"] li', "two"],
    ["an item of a list that starts late", "7. one\n8. two ^b", 'ol[start="8"] li', "two"],
    ["a whole list", "- one\n- two\n\n^b\n\nthree", "ul", "one two"],
    ["a table", "| h |\n| - |\n| c |\n\n^b\n\nthree", "table", "h c"],
    ["a callout", "> [!tip]- T\n> body\n\n^b\n\nthree", "details.callout", "T body"],
    ["code", "```\ncode\n```\n^b\n\nthree", "pre", "code"],
    ["a heading without its section", "## Title ^b\n\nthree", "h2", "Title"],
  ])("can be %s", async (_, source, selector, text) => {
    const content = await embedded(source, "^b");
    const bare = (shown: string | undefined) => shown?.replaceAll(" ", "");
    expect([bare(content.texts(selector)[0]), bare(content.text)]).toEqual([bare(text), bare(text)]);
  });
});

describe("embedded content", () => {
  it("keeps a cell of raw HTML in a table of its own", async () => {
    const content = await embedded('<table><tr><td>one</td><td id="cell">two</td></tr></table>', "cell");
    expect(content.texts("table td")).toEqual(["two"]);
  });

  it("resolves from its own note, and repeats no id", async () => {
    const site = await buildVault({
      "a/Part.md": "## Same\n[[./Twin]] [[#Same|up]] ^b",
      "a/Twin.md": "",
      "Twin.md": "",
      "Host.md": "## Same\n![[Part]]\n\n![[Part]]",
    });
    expect(linksAt(site, "/host/")).toEqual({ "./Twin": "/a/twin/", up: "/a/part/#same" });
    expect(pageAt(site, "/host/").all(".outline a").length).toBeLessThan(2);
    expect(brokenReferences(site)).toEqual([]);
  });

  it("brings the footnotes that it cites, under ids of their own", async () => {
    const site = await buildVault({
      "Part.md": "## A\nx[^a] y[^a]\n## B\nz[^b]\n\n[^a]: cited\n[^b]: elsewhere",
      "Host.md": "w[^a]\n\n![[Part#A]]\n\n![[Part#A]]\n\n[^a]: own",
    });
    const body = bodyAt(site, "/host/");
    const notes = body.targets("sup a").map((target) => body.one(`[id="${target!.split("#")[1]}"]`).text.split(" ")[0]);
    expect(notes).toEqual(["own", "cited", "cited", "cited", "cited"]);
    expect(body.text).not.toContain("elsewhere");
    expect(brokenReferences(site)).toEqual([]);
  });

  it("loads the styles of formulas only if the embedded part has one", async () => {
    const site = await buildVault({ "P.md": "## A\n$x$\n## B\nplain", "A.md": "![[P#A]]", "B.md": "![[P#B]]" });
    const styles = (address: string) => pageAt(site, address).all('link[rel="stylesheet"]').length;
    expect([styles("/a/"), styles("/b/")]).toEqual([styles("/p/"), styles("/p/") - 1]);
  });
});

describe("a cycle", () => {
  it("stops before a note shows inside itself", async () => {
    const site = await buildVault({ "A.md": "ay\n\n![[B]]", "B.md": "bee\n\n![[C]]", "C.md": "sea\n\n![[A]]" });
    expect(bodyAt(site, "/a/").text.match(/ay|bee|sea/g)).toEqual(["ay", "bee", "sea"]);
    expect(problemsOf(site.report)).toEqual(["A", "B", "C"].map((name) => `warning embed-cycle ${name}.md:3`));
  });

  it("through a footnote stops too", async () => {
    const site = await buildVault({ "A.md": "x[^1]\n\n[^1]: ![[A]]" });
    expect(problemsOf(site.report)).toEqual(["warning embed-cycle A.md:3"]);
  });

  it("is not seen where two notes embed other parts of each other", async () => {
    const site = await buildVault({ "A.md": "ay ^a\n\n![[B#^b]]", "B.md": "bee ^b\n\n![[A#^a]]" });
    expect(bodyAt(site, "/a/").texts(".markdown-embed-content")).toEqual(["bee"]);
    expect(problemsOf(site.report)).toEqual([]);
  });
});

it("limits embeds that double at each level", async () => {
  const levels = Array.from({ length: 14 }, (_, at) => [`L${at}.md`, `![[L${at + 1}]]\n\n![[L${at + 1}]]`]);
  const site = await buildVault({ ...Object.fromEntries(levels), "L14.md": "end" });
  expect(site.read("/l0/").match(/markdown-embed-content/g)).toHaveLength(5000);
  expect(new Set(site.report.diagnostics.map(({ code }) => code))).toEqual(new Set(["limit"]));
});

it("shows each kind of attachment in its own way", async () => {
  const site = await buildVault({
    "hen.png": PNG,
    "song.ogg": "sound",
    "film.webm": "film",
    "plan.pdf": "%PDF-1.4",
    "seeds.csv": "a,b",
    "index.md": [
      '![[hen.png|a "hen"|30x20]] [![[hen.png|10]]](https://x.test/)',
      "![[song.ogg]] ![[film.webm#t=5|200]] ![[plan.pdf#page=4&height=300]] ![[seeds.csv#a&copy]]",
    ].join("\n\n"),
  });
  const body = bodyAt(site, "/");
  expect(body.one('img[width="30"][height="20"]').attribute("alt")).toBe('a "hen"');
  expect(body.targets('a.external-link img[width="10"]')).toEqual(["/hen.png"]);
  expect(body.targets("audio[controls]")).toEqual(["/song.ogg"]);
  expect(body.targets('video[controls][width="200"]')).toEqual(["/film.webm#t=5"]);
  expect(body.targets('iframe[height="300"]')).toEqual(["/plan.pdf#page=4"]);
  expect(linksAt(site, "/")["seeds.csv"]).toBe("/seeds.csv#a&copy");
});
