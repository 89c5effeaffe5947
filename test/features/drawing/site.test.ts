import { expect, test } from "vitest";
import { bodyAt, brokenReferences, filesHolding, problemsOf } from "../../support/html.ts";
import { buildVault, PNG } from "../../support/vault.ts";
import { note, scene, shape, text } from "./support.ts";

const dataURL = `data:image/png;base64,${PNG.toString("base64")}`;

test("links, pictures and formulas work in a drawing that is embedded twice", async () => {
  const elements = [
    text("[[Old name|the leek]]", { id: "linktext" }),
    shape("rectangle", { id: "r", link: "[[Old name]]" }),
    shape("ellipse", { link: "https://example.com/" }),
    shape("embeddable", { link: "[[Leek]]" }),
    ...["vault", "kept", "tex"].map((fileId) => shape("image", { fileId })),
  ];
  const sections = `## Text Elements\nsee [[Leek|the leek]] ^linktext\n\n## Element Links\nr: [[Leek]]\n\n## Embedded Files\nvault: [[leaf.png]]\n\ntex: $$x^2$$\n`;
  const site = await buildVault({
    "Shed.excalidraw.md": note(scene(elements, { files: { kept: { dataURL } } }), sections),
    "Leek.md": "![[Shed.excalidraw|300]]\n\n![[Shed.excalidraw]]",
    "leaf.png": PNG,
  });
  const shed = bodyAt(site, "/shed/");
  expect(shed.texts("text")).toEqual(["see the leek"]);
  expect(shed.targets("a")).toEqual(["/leek/", "/leek/", "https://example.com/", "/leek/"]);
  expect(shed.targets("image")).toEqual(["/leaf.png", dataURL]);
  expect(shed.all(".katex")).toHaveLength(1);
  expect(bodyAt(site, "/leek/").all(".excalidraw")).toHaveLength(2);
  expect(brokenReferences(site)).toEqual([]);
  expect(problemsOf(site.report)).toEqual([]);
});

test("a picture of a note or of another drawing shows what that holds", async () => {
  const pictures = ["a", "b"].map((fileId) => shape("image", { fileId }));
  const site = await buildVault({
    "Plot.md": note(scene(pictures), "## Embedded Files\na: [[Shed]]\nb: [[Leek#Sun]]\n"),
    "Shed.md": note(scene([text("Spade")])),
    "Leek.md": "## Sun\nsix hours\n## Rain",
  });
  expect(bodyAt(site, "/plot/").texts(".excalidraw-card")).toEqual(["Spade", "Sun six hours"]);
});

test("nothing private gets out of a drawing", async () => {
  const elements = [
    text("xyzzy", { id: "deleted1", isDeleted: true }),
    shape("image", { fileId: "gone", isDeleted: true }),
    text("xyzzy from another note", { id: "transclu" }),
    text("xyzzy from another note", { rawText: "![[xyzzy#^a]]" }),
    text("kept\n    %%[[Leek]] xyzzy%%", { link: "[[Leek]]" }),
    text("[[xyzzy|label]]", { id: "labelled" }),
    shape("frame", { name: "Plot %%xyzzy%%" }),
    shape("rectangle", { link: "[[xyzzy]]" }),
    shape("embeddable", { link: "[[xyzzy]]" }),
    ...["excluded", "missing", "note"].map((fileId) => shape("image", { fileId })),
  ];
  const sections = [
    "## Text Elements\nxyzzy ^deleted1\n\n![[xyzzy]] ^transclu\n\nxyzzy ^orphan\n\n[[xyzzy|label]] ^labelled",
    "## Embedded Files\ngone: [[xyzzy-old.png]]\nexcluded: [[xyzzy.png]]\nmissing: [[xyzzy-lost.png]]\nnote: [[xyzzy]]",
  ];
  const site = await buildVault({
    "coldframe.yaml": "exclude: [xyzzy.png]",
    "Shed.excalidraw.md": note(scene(elements, { files: { excluded: { dataURL } } }), sections.join("\n\n")),
    "Shed.excalidraw.svg": "<svg>xyzzy</svg>",
    "Leek.md": "",
    "xyzzy.md": "---\npublish: false\n---\nxyzzy",
    "xyzzy.png": PNG,
    "xyzzy-old.png": PNG,
  });
  const shed = bodyAt(site, "/shed/");
  expect(shed.text).toBe("kept label Plot");
  expect(shed.all("[href]")).toEqual([]);
  expect(filesHolding(site, "xyzzy")).toEqual([]);
});

test("a damaged drawing gives a warning and a notice", async () => {
  const site = await buildVault({
    "Shed.excalidraw.md": note('{"elements": [xyzzy'),
    "Log.md": "![[Shed.excalidraw]]\n\nThe end.",
  });
  expect(problemsOf(site.report)).toEqual(["warning drawing Shed.excalidraw.md:11"]);
  expect(bodyAt(site, "/log/").all(".unsupported")).toHaveLength(1);
  expect(bodyAt(site, "/log/").text).toContain("The end.");
  expect(filesHolding(site, "xyzzy")).toEqual([]);
});
