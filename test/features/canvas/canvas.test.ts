import { describe, expect, it } from "vitest";
import { compileCanvas } from "../../../src/features/canvas/compile.ts";
import { compilerWith } from "../../markdown/helpers.ts";
import { bodyAt, brokenReferences, filesHolding, pageAt, problemsOf } from "../../support/html.ts";
import { buildVault, PNG } from "../../support/vault.ts";
import { board, fileCard, node, textCard } from "./board.ts";

const compiler = await compilerWith();
async function compile(text: string) {
  const body = await compileCanvas(text, compiler);
  const html = body.pieces.map((piece) => (typeof piece === "string" ? piece : `{${piece.kind}}`)).join("");
  return { ...body, html, lines: body.problems.map(({ line }) => line) };
}

describe("cards", () => {
  it("don't show their front matter", async () => {
    const { text } = await compile(board([textCard("a", "---\ncssclasses: [round]\n---\nSow")]));
    expect(text).toBe("Sow\n");
  });

  it("hold text, notes, sections, pictures and links, and may be embedded twice", async () => {
    const site = await buildVault({
      "Map.canvas": board([
        textCard("a", "# Plan\n**Sow** [[Kale]][^1]\n\n[^1]: Early."),
        fileCard("b", "Beds/Pea.md", { subpath: "#Sun" }),
        fileCard("c", "leaf.png"),
        node("d", { type: "link", url: "https://example.com/?a=<b>" }),
        node("e", { type: "group", label: "Light <b>", background: "leaf.png", backgroundStyle: "ratio" }),
        fileCard("f", "Beds/Pea.md", { subpath: "#Gone" }),
      ]),
      "Beds/Pea.md": "## Sun\nsix hours\n## Rain\nweekly",
      "Kale.md": "",
      "Log.md": "![[Map.canvas]]\n\n![[Map.canvas]]",
      "leaf.png": PNG,
    });
    const body = bodyAt(site, "/map/");
    expect(body.texts(".mod-text strong")).toEqual(["Sow"]);
    expect(body.texts(".mod-file")).toEqual(["Sun six hours", "", "Pea > Gone"]);
    expect(body.targets(".mod-file img")).toEqual(["/leaf.png"]);
    expect(body.targets(".mod-ratio img")).toEqual(["/leaf.png"]);
    expect(body.one(".mod-link a").attribute("href")).toBe("https://example.com/?a=<b>");
    expect(body.texts(".canvas-group-label")).toEqual(["Light <b>"]);
    expect(pageAt(site, "/kale/").targets(".backlinks a")).toContain("/map/");
    expect(bodyAt(site, "/log/").all(".canvas-embed .canvas-node")).toHaveLength(12);
    expect(brokenReferences(site)).toEqual([]);
    expect(problemsOf(site.report)).toEqual(["warning dead-fragment Map.canvas:7"]);
  });

  it("name no private or missing file, no id and no comment", async () => {
    const site = await buildVault({
      "coldframe.yaml": "exclude: [xyzzy.png]",
      "Map.canvas": board(
        [
          fileCard("xyzzy1", "xyzzy.md", { subpath: "#xyzzy" }),
          fileCard("xyzzy2", "xyzzy-gone.md"),
          fileCard("xyzzy3", "xyzzy.png"),
          fileCard("xyzzy4", "Pea.md"),
          textCard("xyzzy5", "a %%xyzzy%%"),
          node("xyzzy6", { type: "group", label: "b <!-- xyzzy -->", background: "xyzzy.png" }),
        ],
        [{ id: "xyzzy7", fromNode: "xyzzy1", toNode: "xyzzy2", label: "c %%xyzzy" }],
      ),
      "xyzzy.md": "---\npublish: false\n---\n# xyzzy",
      "xyzzy.png": PNG,
      "Beds/Pea.md": "Another file of that name.",
    });
    expect(filesHolding(site, "xyzzy")).toEqual([]);
    expect(bodyAt(site, "/map/").texts(".mod-file")).toEqual(["", "", "", ""]);
    expect(bodyAt(site, "/map/").text).toBe("a b c");
  });

  it("give their text and labels to search", async () => {
    const nodes = [textCard("a", "**Sow**"), node("b", { type: "group", label: "Spring" }), fileCard("c", "Pea.md")];
    expect((await compile(board(nodes, [{ fromNode: "a", toNode: "b", label: "in" }]))).text).toBe("Sow\nSpring\nin\n");
  });

  it("warn with their own line in the file", async () => {
    const text = "one\n\n[[Gone]]\n\n```base\nviews:\n  - [\n```\n\n%% open";
    const site = await buildVault({ "Map.canvas": board([textCard("a", '"[{\\'), textCard("b", text)]) });
    expect(site.report.diagnostics.map(({ line }) => line)).toEqual([3, 3, 3]);
  });

  it("stop where a canvas holds itself", async () => {
    const site = await buildVault({ "Map.canvas": board([fileCard("a", "Map.canvas")]) });
    expect(problemsOf(site.report)).toEqual(["warning embed-cycle Map.canvas:2"]);
  });
});

describe("edges", () => {
  // With the margin, the first card spans 56 to 256 across and 56 to 156 down.
  const between = (place: object, edge = {}) =>
    compile(board([textCard("a", ""), textCard("b", "", place)], [{ fromNode: "a", toNode: "b", ...edge }]));

  it.each([
    [{ x: 400 }, {}, /d="M256,106 .* 456,106"/],
    [{ y: 300 }, {}, /d="M156,156 .* 156,356"/],
    [{ x: 400, y: 300 }, { fromSide: "bottom", toSide: "top" }, /d="M156,156 .* 556,356"/],
  ])("join the sides that are named, or else face each other: %j %j", async (place, sides, path) => {
    expect((await between(place, { ...sides, toEnd: "none" })).html).toMatch(path);
  });

  it.each([
    [{}, ["456,106"]],
    [{ fromEnd: "arrow" }, ["256,106", "456,106"]],
    [{ fromEnd: "arrow", toEnd: "none" }, ["256,106"]],
  ])("have the arrows of %j", async (ends, tips) => {
    expect((await between({ x: 400 }, ends)).html.match(/(?<=points=")\S+/g)).toEqual(tips);
  });

  it("loop round a corner of their own card", async () => {
    const { html } = await compile(board([textCard("a", "")], [{ fromNode: "a", toNode: "a", toEnd: "none" }]));
    const [startX, startY, , , , , endX, endY] = /d="M([^"]+)/
      .exec(html)![1]!
      .match(/[\d.]+/g)!
      .map(Number);
    expect([endX! - startX!, endY! - startY!]).toEqual([100, 50]);
  });

  it("take preset and hex colours, as cards do", async () => {
    const { html } = await between({ color: "4" }, { color: "#FF8800" });
    expect(html.match(/(?<=--canvas-color:)[^"]+/g)).toEqual(["var(--canvas-color-4)", "#FF8800"]);
  });
});

describe("faults", () => {
  it.each(["", " \n", "{}", '{"nodes":[],"edges":[]}'])("are not found in the empty canvas %j", async (text) => {
    expect(await compile(text)).toMatchObject({ html: expect.stringContaining("canvas-wrapper"), problems: [] });
  });

  it.each([
    ['{\n"nodes":[\n{"id":oops},\n{}\n]}', 3],
    ['{\n"nodes":[\n{}\n{}\n]}', 4],
    ['{\n"nodes":[\n{"id":"a\n"}]}', 3],
    ['{\n"nodes":[\n', 2],
    ["[]", 1],
    ['{"nodes":3}', 1],
  ])("leave a notice in place of %j", async (text, line) => {
    expect(await compile(text)).toMatchObject({ html: "{query}", queries: [{ language: "broken" }], lines: [line] });
  });

  it("leave the rest drawn, and no unchecked value in the page", async () => {
    const nodes = [
      textCard("a", "kept"),
      null,
      textCard("b", "", { x: "0;xyzzy" }),
      textCard("c", "", { width: 1e300 }),
      textCard("d", "", { color: "red;xyzzy" }),
      node("e", { type: "xyzzy" }),
      node("f", { type: "link", url: " java\tscript:xyzzy" }),
      textCard("a", ""),
    ];
    const edges = [
      { fromNode: "a", toNode: "xyzzy" },
      { fromNode: "a", toNode: "d", toSide: "xyzzy" },
    ];
    const { html, lines } = await compile(board(nodes, edges));
    expect(lines).toEqual([3, 4, 5, 6, 7, 8, 9, 11, 12]);
    expect(html).not.toMatch(/xyzzy|NaN/);
    expect(html.match(/kept|\{query\}|canvas-edge/g)).toEqual(["kept", "{query}", "{query}", "canvas-edge"]);
  });

  it("include more cards than the limit", async () => {
    const { html, problems } = await compile(board(Array.from({ length: 2001 }, (_, id) => fileCard(`${id}`, "a.md"))));
    expect(html.match(/\{embed\}/g)).toHaveLength(2000);
    expect(problems).toMatchObject([{ code: "limit", line: 2002 }]);
  });
});
