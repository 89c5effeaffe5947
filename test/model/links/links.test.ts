import { describe, expect, it } from "vitest";
import { bodyAt, brokenReferences, linksAt, pageAt, problemsOf } from "../../support/html.ts";
import { buildOnDisk, buildVault, PNG } from "../../support/vault.ts";

describe("a link's target", () => {
  it("ignores letter case, Unicode form and spaces", async () => {
    const site = await buildVault({
      "Pure\u0301e.md": "",
      "ΚΗΠΟΣ.md": "",
      "From.md": "[[ PURÉE |a]] [[pure\u0301e.MD|b]] [c](Pur%C3%A9e) [[Κηπος|d]]",
    });
    expect(linksAt(site, "/from/")).toEqual({ a: "/purée/", b: "/purée/", c: "/purée/", d: "/κηπος/" });
    expect(problemsOf(site.report)).toEqual([]);
  });

  it("takes ./, ../ and / from one place only", async () => {
    const site = await buildVault({
      "Top.md": "",
      "a/Near.md": "",
      "a/From.md": "[[./Near|a]] [[../Top|b]] [[/Top|c]] [[./Top|d]] [[/Near|e]] [[../../Top|f]] [g](../Near.md)",
    });
    const resolved = { a: "/a/near/", b: "/top/", c: "/top/" };
    expect(linksAt(site, "/a/from/")).toEqual({ ...resolved, d: null, e: null, f: null, g: null });
  });

  it("is the exact path, else under the own folder, else the shortest, else the first", async () => {
    const paths = ["Root", "own/Root", "own/far/down/Mine", "x/Mine", "long/Short", "z/Short", "b/Tie", "a/Tie"];
    const site = await buildVault({
      ...Object.fromEntries([...paths, "c/case", "d/Case"].map((path) => [`${path}.md`, ""])),
      "own/From.md": "[[Root]] [beside](Root) [[Mine]] [[Short]] [[Tie]] [[Case]] [[down/Mine]] [[wn/Mine]]",
    });
    expect(linksAt(site, "/own/from/")).toEqual({
      Root: "/root/",
      beside: "/own/root/",
      Mine: "/own/far/down/mine/",
      Short: "/z/short/",
      Tie: "/a/tie/",
      Case: "/d/case/",
      "down/Mine": "/own/far/down/mine/",
      "wn/Mine": null,
    });
  });

  it("is tried as written, then with .md, then as an alias of a public note", async () => {
    const site = await buildVault({
      "deep/map.png": PNG,
      "map.png.md": "",
      "v1.2.md": "---\naliases: [First, Other]\n---",
      "deep/Other.md": "",
      "Hidden.md": "---\naliases: [Second]\npublish: false\n---",
      "From.md": "[[map.png]] [[v1.2]] [[first]] [[Other]] [[Second]]",
    });
    expect(linksAt(site, "/from/")).toEqual({
      "map.png": "/deep/map.png",
      "v1.2": "/v1-2/",
      first: "/v1-2/",
      Other: "/deep/other/",
      Second: null,
    });
  });

  it("is resolved in raw HTML too", async () => {
    const site = await buildVault({
      "Pics/Old Gate.png": PNG,
      "Gate Post.md": "## Hinge",
      "a/From.md": '<a href="gate%20post.md#Hinge">post</a> <img src="Old Gate.png"> <a href="https://x.test/">out</a>',
    });
    const body = bodyAt(site, "/a/from/");
    expect(body.targets("a.internal-link")).toEqual(["/gate-post/#hinge"]);
    expect(body.targets("img")).toEqual(["/pics/old-gate.png"]);
    expect(body.targets("a.external-link")).toEqual(["https://x.test/"]);
    expect(brokenReferences(site)).toEqual([]);
  });

  it("is a span with a warning at its line when it is missing", async () => {
    const site = await buildVault({ "From.md": "---\ntitle: T\n---\nOne\n[[Nowhere|*a*]]\n\n![[lost.png]]" });
    expect(bodyAt(site, "/from/").all("span.internal-link.is-unresolved")).toHaveLength(2);
    expect(problemsOf(site.report)).toEqual(["warning unresolved-link From.md:5", "warning unresolved-link From.md:7"]);
  });
});

describe("a fragment", () => {
  const TOOLS = "## **Sharp** tools\n### Care\n## C# & C++\n### Care\n## Why? Because!\n## 🌱\n## Oil\nWipe. ^Rag";

  it.each([
    ["Sharp tools", "sharp-tools"],
    ["**Sharp** tools", "sharp-tools"],
    ["why because", "why-because"],
    ["C# & C++", "c-sharp-and-c-plus-plus"],
    ["Care", "care"],
    ["care-1", "care-1"],
    ["C & C++#Care", "care-1"],
    ["🌱", "section"],
  ])("%s finds #%s", async (fragment, id) => {
    const site = await buildVault({ "Tools.md": TOOLS, "From.md": `[[Tools#${fragment}|go]]` });
    expect(linksAt(site, "/from/")).toEqual({ go: `/tools/#${id}` });
    expect(problemsOf(site.report)).toEqual([]);
  });

  it("finds a block in any letter case", async () => {
    const site = await buildVault({ "Tools.md": TOOLS, "From.md": "[[Tools#^rag|go]]" });
    const id = linksAt(site, "/from/").go!.split("#")[1];
    expect(bodyAt(site, "/tools/").one(`[id="${id}"]`).text).toBe("Wipe.");
  });

  it.each(["Rust", "Oil#Care", "^none", "^oil"])("%s finds nothing, and leads to the page", async (fragment) => {
    const site = await buildVault({ "Tools.md": TOOLS, "From.md": `[[Tools#${fragment}|go]]` });
    expect(linksAt(site, "/from/")).toEqual({ go: "/tools/" });
    expect(problemsOf(site.report)).toEqual(["warning dead-fragment From.md:1"]);
  });

  it("shows in an unlabelled link, and is passed on to an attachment", async () => {
    const site = await buildVault({
      "Tools.md": TOOLS,
      "a.pdf": "%PDF-1.4",
      "From.md": "[[Tools#Sharp tools#Care]] [[a.pdf#page=3|three]]",
    });
    expect(linksAt(site, "/from/")).toEqual({ "Tools > Sharp tools > Care": "/tools/#care", three: "/a.pdf#page=3" });
  });

  it("finds the opening heading that stands in for the title", async () => {
    const site = await buildVault({ "Pond.md": "%% draft %%\n\n# Pond\nDeep.", "From.md": "[[Pond#Pond]]" });
    expect(pageAt(site, "/pond/").texts("h1")).toEqual(["Pond"]);
    expect(brokenReferences(site)).toEqual([]);
  });
});

describe("backlinks", () => {
  it("name each other note once, with the sentence around the link", async () => {
    const site = await buildOnDisk({
      "Pond.md": "[[Pond]]",
      "Frogs.md": "It rained. They spawn in [[Pond|the pond]] in March. Then they leave.\n\n[[Pond]]",
      "Newts.md": "![[Pond]]",
      "Code.md": "`[[Pond]]`",
    });
    const backlinks = pageAt(site, "/pond/").one(".backlinks");
    expect(backlinks.targets("a")).toEqual(["/frogs/", "/newts/"]);
    expect(backlinks.text).toContain("They spawn in the pond in March.");
    expect(backlinks.text).not.toMatch(/rained|leave/);
  });

  it("move to pages of their own when there are many", async () => {
    const notes = Array.from({ length: 30 }, (_, at) => [`Day ${at}.md`, "[[Pond]]"]);
    const site = await buildVault({ "Pond.md": "", ...Object.fromEntries(notes) });
    const shown = pageAt(site, "/pond/").targets(".backlinks a");
    expect(shown.length).toBeLessThan(30);
    expect(shown).toContain("/pond/backlinks/");
    expect(pageAt(site, "/pond/backlinks/").all(".backlinks a")).toHaveLength(30);
  });
});
