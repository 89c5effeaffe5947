import { describe, expect, it } from "vitest";
import { checkVault } from "../../src/publish/check/check.ts";
import { decrypt } from "../support/decrypt.ts";
import { addressesOf, bodyAt, brokenReferences, filesHolding, problemsOf } from "../support/html.ts";
import { buildVault, PNG, TestVault, textsOf } from "../support/vault.ts";

const part = (text: string, keys = "") => `---\nembedOnly: true\n${keys}\n---\n${text}`;
const locked = (text: string, password = "007") => `---\npassword: ${password}\n---\n${text}`;
const fence = (language: string, source: string) => `~~~${language}\n${source}\n~~~`;
const canvas = (...cards: ({ text: string } | { file: string })[]) =>
  JSON.stringify({
    nodes: cards.map((card) => ({ type: "text" in card ? "text" : "file", x: 0, y: 0, width: 9, height: 9, ...card })),
  });
const opened = (site: TestVault, page: string) => JSON.parse(decrypt(site.read(page), "007").text).html as string;

describe("an embed-only note", () => {
  it("shows where it is embedded, and has no page, link, tag or place in a list", async () => {
    const site = await buildVault(
      {
        "coldframe.yaml": "defaults: { Sekrit: { embedOnly: true } }\nhome: Recipe",
        "index.md": `![[Recipe#Soup]]\n\n${fence("dataview", "LIST")}`,
        "Leek.md": "",
        "Sekrit/Recipe.md": "---\naliases: [old/Dish]\npermalink: /\n---\n## Soup\nBoil [[Leek]] #hot [[#Soup|up]]",
        "Sekrit/index.md": "sekrit",
      },
      { baseUrl: "https://site.test/" },
    );
    expect(addressesOf(site)).toEqual(["/", "/leek/"]);
    const embed = bodyAt(site, "/").one(".markdown-embed");
    expect(embed.text).toBe("Soup Boil Leek #hot up");
    expect(embed.targets("a")).toEqual(["/leek/"]);
    expect(filesHolding(site, "sekrit")).toEqual([]);
    expect(filesHolding(site, "recipe")).toEqual([]);
  });

  it("looks like a missing note wherever it is not shown", async () => {
    const links =
      '[[Part]] [[Other name]] [a](Part.md#Soup) <img src="Part.md">\n\n![[Part#Gone]]\n\n[![[Part]]](https://a.test)';
    const files = {
      "coldframe.yaml": "properties: [up]",
      "index.md": `---\nup: "[[Part]]"\n---\n${links}\n\n\`= [[Part]].title\``,
      "Map.canvas": canvas({ text: "[[Part]]" }),
      "hen.png": PNG,
    };
    const site = await buildVault({ ...files, "Part.md": part("## Soup\n![[hen.png]]", "aliases: [Other name]") });
    expect(textsOf(site.out)).toEqual(textsOf((await buildVault(files)).out));
    expect(problemsOf(site.report)).toContain("warning dead-fragment index.md:6");
  });

  it("gives no address to a cycle or to a query's link to it", async () => {
    const site = await buildVault({ "index.md": "![[Part]]", "Part.md": part("`= this.file.link`\n\n![[Part]]") });
    expect(bodyAt(site, "/").all("a")).toEqual([]);
    expect(bodyAt(site, "/").texts("span.is-unresolved")).toEqual(["Part", "Part"]);
  });

  it("changes no byte of the site for the parts that nobody embeds", async () => {
    const soup =
      "## Soup\nBoil[^b] ![[hen.png]] `= this.cost` `= this.file.size`\n\n![[#^salt]]\n\n## End\n\nSalt ^salt";
    const costs = [
      "cost:: sekrit[^a] $x$ #sekrit ![[sekrit.png]]\n\n![[Sekrit.base]]\n\n![[Inner]]\n\n![[Sekrit.canvas]]",
      fence("mermaid", "graph TD; a-->b"),
      fence("dataview", 'LIST embed(link("sekrit.png"))'),
      "[^a]: sekrit",
    ].join("\n\n");
    const note = (rest: string) =>
      part(`## Costs\n${rest}\n\n${soup}\n\n[^b]: gently`, "publish: true\ncover: sekrit.png");
    const site = await buildVault({
      "coldframe.yaml": "publish: marked",
      "index.md": "---\npublish: true\n---\n![[Recipe#Soup]]",
      "Recipe.md": note(""),
      "Inner.md": part("sekrit", "publish: true"),
      "Sekrit.base": "views: [{type: list}]",
      "Sekrit.canvas": canvas({ text: "sekrit" }),
      "hen.png": PNG,
      "sekrit.png": PNG,
    });
    const before = textsOf(site.out);
    site.write({ "Recipe.md": note(costs) });
    await site.build();
    expect(textsOf(site.out)).toEqual(before);
    expect(addressesOf(site)).toEqual(["/", "/hen.png"]);
    expect(bodyAt(site, "/").text).toMatch(/Boil.*Salt.*gently/);
  });

  it("brings the formulas and the queries' pictures of what is embedded, and is never stale", async () => {
    const site = await buildVault({ "index.md": "![[Part#A]]", "Part.md": part("# A\none"), "hen.png": PNG });
    site.write({ "Part.md": part('# A\ntwo $x$ `= embed(link("hen.png"))`') });
    await site.build();
    expect(bodyAt(site, "/").text).toContain("two");
    expect(bodyAt(site, "/").targets("img")).toEqual(["/hen.png"]);
    expect(site.read("index.html")).toMatch(/<link[^>]*(?:katex|math)/);
    expect(brokenReferences(site)).toEqual([]);
  });

  it("is sealed in a page with a password, with all that it uses", async () => {
    const site = await buildVault({
      "index.md": "![[Part#Open]]",
      "Door.md": locked("![[Part#Shut]]"),
      "Part.md": part("# Open\nplain\n# Shut\nsekrit ![[sekrit.png]]\n\n![[Sekrit.canvas]]"),
      "Sekrit.canvas": canvas({ text: "sekrit card" }),
      "sekrit.png": PNG,
    });
    expect(filesHolding(site, "sekrit")).toEqual([]);
    expect(opened(site, "door/")).toMatch(/sekrit.*locked\/\w+-1\.bin.*sekrit card/s);
  });

  it("shows only behind its own password, if it has one", async () => {
    const site = await buildVault({
      "index.md": "![[Same]]",
      "Door.md": locked("![[Same]]\n\n![[Other]]"),
      "Same.md": part("sekrit one", "password: 007"),
      "Other.md": part("sekrit two", "password: 008"),
    });
    expect(addressesOf(site)).toEqual(["/", "/door/"]);
    expect(filesHolding(site, "sekrit")).toEqual([]);
    expect(opened(site, "door/").match(/sekrit \w+/g)).toEqual(["sekrit one"]);
  });

  it("lists nothing that it brings to an unlisted page", async () => {
    const site = await buildVault({
      "index.md": `${fence("base", "views: [{type: table}]")}\n\n![[Loud]]`,
      "Hush.md": "---\nunlisted: true\n---\n![[Part]]",
      "Part.md": part("![[sekrit.png]] [[Sekrit.base]]"),
      "Loud.md": part("[[Shown.base]]"),
      "Sekrit.base": "views: [{type: list}]",
      "Shown.base": "views: [{type: list}]",
      "sekrit.png": PNG,
    });
    expect(filesHolding(site, "sekrit")).toEqual(["hush/index.html", "sekrit.png", "sekrit/index.html"]);
    expect(bodyAt(site, "/").one(".bases-view").text).toContain("Shown");
  });

  it("is public or private in the check, by whether it is embedded", async () => {
    const { host, vault, out, cacheDir } = new TestVault({
      "index.md": "![[Part#A]]\n\n![[Part#B]]\n\n[[Unused]]",
      "Door.md": locked("![[Shut]]\n\n[[Map.canvas]]"),
      "Part.md": part("# A\n# B"),
      "Shut.md": part(""),
      "Unused.md": part(""),
      "Map.canvas": canvas(),
    });
    const report = await checkVault(host, { vault, out, cacheDir });
    expect(report.public.filter(({ url }) => url === null)).toEqual([
      { file: "Part.md", kind: "note", why: "embedded", url: null, usedBy: "index.md" },
      { file: "Shut.md", kind: "note", why: "encrypted", url: null, usedBy: "Door.md" },
    ]);
    expect(report.private.map(({ file, rule }) => `${file} ${rule}`)).toEqual([
      "Map.canvas unused",
      "Unused.md unused",
    ]);
  });
});

it("seals the canvases and drawings that only notes with a password use, and no others", async () => {
  const scene = {
    type: "excalidraw",
    elements: [{ id: "a", type: "text", text: "sekrit sketch", width: 9, height: 9 }],
  };
  const embeds = ["Outer.canvas", "Sketch.excalidraw", "Shared.canvas", "Named.canvas"].map((name) => `![[${name}]]`);
  const site = await buildVault({
    "coldframe.yaml": "include: [Named.canvas]",
    "index.md": "[[Shared.canvas]]",
    "Door.md": locked(embeds.join("\n\n")),
    "Outer.canvas": canvas({ file: "Inner.canvas" }),
    "Inner.canvas": canvas({ text: "sekrit card" }, { file: "sekrit.png" }),
    "Sketch.excalidraw": JSON.stringify(scene),
    "Shared.canvas": canvas(),
    "Named.canvas": canvas(),
    "Unused.canvas": canvas(),
    "sekrit.png": PNG,
  });
  expect(addressesOf(site)).toEqual(["/", "/door/", "/named/", "/shared/", "/unused/"]);
  expect(filesHolding(site, "sekrit")).toEqual([]);
  expect(opened(site, "door/")).toMatch(/sekrit card.*sekrit sketch/s);
});

it("says of a link to an unreadable file that it could not be read", async () => {
  const { report } = await buildVault({
    "index.md": "[[Cloud]]\n[[Huge]]\n[[Diary]]",
    ".Cloud.md.icloud": "",
    "Huge.md": "a".repeat(20_000_001),
    "Diary.md": "---\npublish: false\n---\n",
  });
  expect(problemsOf(report).filter((problem) => problem.includes("index.md"))).toEqual([
    "notice unreadable-link index.md:1",
    "notice unreadable-link index.md:2",
    "notice private-link index.md:3",
  ]);
});
