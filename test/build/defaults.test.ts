import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { addressesOf, filesHolding, listedAt, pageAt, problemsOf } from "../support/html.ts";
import { buildVault, readTree, TestVault, textsOf } from "../support/vault.ts";

const CANVAS = JSON.stringify({ nodes: [{ id: "a", type: "text", text: "xyzzy", x: 0, y: 0, width: 99, height: 99 }] });
const DRAWING = JSON.stringify({
  type: "excalidraw",
  elements: [{ id: "a", type: "text", text: "xyzzy", x: 0, y: 0 }],
});

describe("default properties", () => {
  it("fill in what a note lacks, a later rule over an earlier one", async () => {
    const site = await buildVault({
      "coldframe.yaml": `properties: [soil]
defaults:
  /: { soil: clay }
  Beds: { soil: loam, tags: [bed], created: 2020-01-01 }`,
      "Path.md": "",
      "Beds/North.md": "",
      "Beds/South.md": "---\nSoil: sand\ndate: 2024-05-06\n---",
    });
    const soils = ["/path/", "/beds/north/", "/beds/south/"].map((at) => pageAt(site, at).texts(".properties dd"));
    expect(soils).toEqual([["clay"], ["loam"], ["sand"]]);
    expect(listedAt(site, "/tags/bed/")).toEqual(["/beds/north/", "/beds/south/"]);
    expect(site.read("beds/south/")).toContain('datetime="2024-05-06"');
  });

  it.each(["publish: false", "Private: yes", "draft: true", "published: false", "audience: [family]"])(
    "keep notes, canvases and drawings back with %s",
    async (restriction) => {
      const site = await buildVault({
        "coldframe.yaml": `defaults:\n  Shed: { ${restriction} }`,
        "Open.md": "![[Tools]] ![[Map.canvas]] ![[Plan.excalidraw]] ![[Bench.excalidraw]]",
        "Shed/Tools.md": "---\npublished: 2024-01-01\n---\nxyzzy",
        "Shed/Map.canvas": CANVAS,
        "Shed/Plan.excalidraw": DRAWING,
        "Shed/Bench.excalidraw.md": `---\nexcalidraw-plugin: parsed\n---\n## Drawing\n\`\`\`json\n${DRAWING}\n\`\`\``,
      });
      expect(addressesOf(site)).toEqual(["/", "/open/"]);
      // Their bodies are never compiled, so no fence command or plugin sees them either.
      expect([...readTree(site.cacheDir).values()].join()).not.toContain("xyzzy");
      expect(filesHolding(site, "xyzzy")).toEqual([]);
    },
  );

  it("give way to a note's own privacy keys, and never to another default", async () => {
    const site = await buildVault({
      "coldframe.yaml": `publish: all
defaults:
  Shed: { publish: false }
  Shed/Shelf: { publish: }
  Drafts: { draft: true }
  Drafts/Ready: { draft: false }
  Beds: { private: false, unlisted: false }`,
      "Shed/Shown.md": "---\ndg-publish: true\n---",
      "Shed/Shelf/Jar.md": "",
      "Drafts/Ready/Soon.md": "",
      "Drafts/Done.md": "---\ndraft: false\n---",
      "Beds/Own.md": "---\nprivate: true\n---",
    });
    expect(addressesOf(site)).toEqual(["/", "/drafts/", "/drafts/done/", "/shed/", "/shed/shown/"]);
  });

  it("serve an audience and hide from lists, and each change equals a clean build", async () => {
    const files = { "Open.md": "[[Plot]]", "Club/Plot.md": "#veg" };
    const site = new TestVault(files);
    for (const [rule, listed, hasPage] of [
      ["audience: [club]", ["/club/", "/open/"], true],
      ["unlisted: true", ["/open/"], true],
      ["audience: [family]", ["/open/"], false],
      ["description: Plots", ["/club/", "/open/"], true],
    ] as const) {
      const config = { "coldframe.yaml": `title: Plot\ndefaults:\n  Club: { ${rule} }` };
      site.write(config);
      await site.build({ audience: "club" });
      expect(listedAt(site, "/")).toEqual(listed);
      expect(addressesOf(site).includes("/club/plot/")).toBe(hasPage);
      expect(textsOf(site.out)).toEqual(textsOf((await buildVault({ ...files, ...config }, { audience: "club" })).out));
    }
  });

  it("of the vault's own config still hide notes under --config", async () => {
    const site = new TestVault({
      "coldframe.yaml": "defaults:\n  Shed: { private: true }\n  /: { description: plugh }",
      ".other/site.yaml": "defaults:\n  Shed: { private: false }",
      "Open.md": "",
      "Shed/Tools.md": "xyzzy",
    });
    await site.build({ config: join(site.vault, ".other/site.yaml") });
    expect(addressesOf(site)).toEqual(["/", "/open/"]);
    expect(filesHolding(site, "plugh")).toEqual([]);
  });

  it.each(["publish: true", "password: leek", "draft: perhaps"])("refuse %s, with its line", async (line) => {
    const config = `defaults:\n  Beds:\n    soil: clay\n    ${line}`;
    await expect(buildVault({ "coldframe.yaml": config, "Beds/North.md": "" })).rejects.toMatchObject({
      exitCode: 2,
      diagnostics: [{ file: "coldframe.yaml", line: 4 }],
    });
  });

  it("report a path that matches nothing, as a blocking warning if it was to hide something", async () => {
    const { report } = await buildVault({
      "coldframe.yaml":
        "exclude: [Old]\ndefaults:\n  Diary: { draft: true }\n  Bed: { soil: clay }\n  Old: { draft: true }",
      "Old/Plan.md": "",
      "Open.md": "",
    });
    expect(problemsOf(report).sort()).toEqual([
      "notice defaults-unmatched coldframe.yaml:4",
      "warning exclude-unmatched coldframe.yaml:3",
    ]);
  });
});
