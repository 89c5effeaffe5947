import { describe, expect, it } from "vitest";
import { createFilter } from "../../../src/features/bases/filter.ts";
import { bodyAt, filesHolding, problemsOf } from "../../support/html.ts";
import { buildVault, PNG, readTree } from "../../support/vault.ts";

const CROPS = {
  "Beds/Leek.md": '---\nseason: winter\nprice: 3\nsown: 2025-03-01\ndone: true\nby: "[[Ada]]"\n---\n#crop/stem',
  "Beds/Kale.md": '---\nseason: winter\nprice: 10\nsown: 2025-03-11\ndone: false\nby: ["[[Ada|A.]]", Bo]\n---\n#crop',
  "Pea.md": "---\nseason: summer\nprice: 8\nby: with [[Ada]]\n---\n#crop [[Leek]]",
  "Yam.md": "#crop",
  "Ada.md": "[[Pea]]",
};
const fence = (base: object) => `~~~base\n${JSON.stringify(base)}\n~~~\n`;
const crops = (view: object, base = {}) => fence({ filters: 'file.hasTag("crop")', views: [view], ...base });
const show = async (source: string, files = {}) => {
  const site = await buildVault({ ...CROPS, ...files, "Log.md": source });
  return { site, body: bodyAt(site, "/log/") };
};

describe("filters", () => {
  it("give the same rows with and without an index", async () => {
    const expected: [unknown, string][] = [
      ['file.hasTag("crop/stem", "none")', "Leek"],
      ['file.inFolder("beds")', "Kale Leek"],
      ['file.hasLink("Ada")', "Kale Leek Pea"],
      ['file.links.contains(file("Leek"))', "Pea"],
      ['file("Ada").hasLink(file)', "Pea"],
      ['list(by).contains(link("Ada"))', "Kale Leek"],
      ['note.by.contains(link("Ada"))', "Kale Leek Pea"],
      ['by == file("Ada")', "Leek"],
      [{ or: ['file.inFolder("Beds")', "price == 8"] }, "Kale Leek Pea"],
      [{ and: ['file.hasTag("crop")', { not: ["price > 9", 'season == "summer"'] }, { or: [] }] }, "Leek Yam"],
    ];
    const both = expected.flatMap(([filters]) => [filters, { not: { not: [filters] } }]);
    const { body } = await show(both.map((filters) => fence({ filters })).join("\n"));
    const rows = body.all(".bases-view").map((view) => view.texts("td").join(" "));
    expect(rows).toEqual(expected.flatMap(([, names]) => [names, names]));
  });

  it("are checked at once when made for use outside a base", () => {
    expect(() => createFilter({ and: ["price >"] })).toThrow(/cannot be read/);
    expect(() => createFilter({ every: [] })).toThrow(/"and", "or" or "not"/);
  });
});

describe("views", () => {
  it("sort with empty values last, then limit", async () => {
    const sorted = (direction: string, limit?: number) => crops({ sort: [{ property: "price", direction }], limit });
    const { body } = await show(sorted("ASC") + sorted("DESC") + sorted("DESC", 2));
    expect(body.all("table").map((table) => table.texts("td").join(" "))).toEqual([
      "Leek Pea Kale Yam",
      "Kale Pea Leek Yam",
      "Kale Pea",
    ]);
  });

  it("group, with a summary at the top of each group", async () => {
    const view = {
      order: ["file.name", "price"],
      groupBy: { property: "note.season", direction: "DESC" },
      summaries: { "note.price": "Sum" },
    };
    const { body } = await show(crops(view, { properties: { season: { displayName: "Time" } } }));
    expect(body.texts(".group-row")).toEqual(["Time winter", "Time summer", "Time None"]);
    expect(body.all("tbody")[0]!.texts("td")).toEqual(["", "Sum 13", "Kale", "10", "Leek", "3"]);
  });

  it("work out every summary", async () => {
    const expected = {
      price: {
        Average: 7,
        Min: 3,
        Max: 10,
        Sum: 21,
        Range: 7,
        Median: 8,
        Stddev: 2.94,
        Empty: 1,
        Filled: 3,
        half: 3.5,
      },
      sown: { Earliest: "2025-03-01", Latest: "2025-03-11", Range: "10 days" },
      done: { Checked: 1, Unchecked: 1 },
      season: { Unique: 2 },
    };
    const cases = Object.entries(expected).flatMap(([key, values]) =>
      Object.entries(values).map((pair) => [key, ...pair]),
    );
    const views = cases.map(([key, name]) => ({ order: [key], summaries: { [key!]: name } }));
    const { body } = await show(crops({}, { views, summaries: { half: "values.mean() / 2" } }));
    expect(body.texts(".summary-row")).toEqual(cases.map(([, name, value]) => `${name} ${value}`));
  });

  it("make lists, also of a map", async () => {
    const order = ["file.name", "price", "season"];
    const { body } = await show(
      crops({ type: "list", order, limit: 1, markers: "number", separator: " /" }) +
        crops({ type: "list", order, limit: 1, indentProperties: true }) +
        crops({ type: "map", order, limit: 1 }),
    );
    const [numbered, indented, map] = body.all(".bases-view");
    expect(numbered!.texts("ol li")).toEqual(["Kale / 10 / winter"]);
    expect(indented!.texts("li li")).toEqual(["price 10", "season winter"]);
    expect(map!.texts("ul li")).toEqual(["Kale, 10, winter"]);
  });

  it("make cards, and publish only the covers that they show", async () => {
    const card = (art: string, more = "") => `---\nart: "${art}"\n${more}---\n#card`;
    const { site, body } = await show(
      fence({
        filters: 'file.hasTag("card")',
        views: [{ type: "cards", image: "note.art", imageFit: "contain", cardSize: 120, imageAspectRatio: 1.5 }],
      }),
      {
        "coldframe.yaml": "exclude: [xyzzy.png]",
        "A.md": card("[[a.png]]"),
        "B.md": card("https://example.com/b.png"),
        "C.md": card("#ff0000"),
        "D.md": card("[[xyzzy.png]]"),
        "E.md": card("[[e.png]]", "publish: false\n"),
        ...{ "a.png": PNG, "e.png": PNG, "xyzzy.png": PNG },
      },
    );
    expect(body.targets("img")).toEqual(["/a.png", "https://example.com/b.png"]);
    expect(body.all(".bases-cards-cover")[2]!.attribute("style")).toBe("background-color:#ff0000");
    expect(body.one(".bases-cards").attribute("style")).toMatch(/120px.*1\.5.*contain/);
    expect(readTree(site.out).has("e.png")).toBe(false);
    expect(filesHolding(site, "xyzzy")).toEqual([]);
  });

  it("keep values as text, guard html() and draw icons", async () => {
    const formulas = {
      a: '"<i>x</i>"',
      b: 'html("<b onclick=\\"go()\\">y</b><script>go()</script>")',
      c: 'link("Ada", icon("plus"))',
      d: 'link("javascript:go()", "z")',
      e: 'link("https://obsidian.md", "app")',
    };
    const { site, body } = await show(
      crops({ limit: 1, order: Object.keys(formulas).map((name) => `formula.${name}`) }, { formulas }),
    );
    expect(body.texts("td")).toEqual(["<i>x</i>", "y", "", "z", "app"]);
    expect(body.targets("a")).toEqual(["/ada/", "https://obsidian.md/"]);
    expect(body.one("a svg").attribute("aria-label")).toBe("Ada");
    expect(site.read("/log/")).not.toContain("go()");
  });
});

it("shows nothing of a private note or a comment", async () => {
  const order = [
    "by",
    "remark",
    "file.size",
    "file.links",
    "file.embeds",
    "file.backlinks",
    "file.properties",
    "formula.all",
  ];
  const formulas = {
    all: '[by.toString(), by.asFile().name, link("xyzzy", icon("plus")), remark.split("|"), image(by).toString(), random()]',
  };
  const build = (secret: string) =>
    show(crops({ order }, { formulas }), {
      "Yam.md": `---\nby: "[[xyzzy|a friend]]"\nremark: "by [[xyzzy|her]] %%${secret}%%"\n---\n#crop [[xyzzy|them]] %%${secret}%%`,
      "xyzzy.md": `---\npublish: false\n---\n${secret}`,
    });
  const [first, second] = [await build("plugh"), await build("plugh #crop [[Pea]]")];
  expect(first.body.text).toContain("a friend");
  expect([...filesHolding(first.site, "xyzzy"), ...filesHolding(first.site, "plugh")]).toEqual([]);
  expect(second.site.read("/log/")).toBe(first.site.read("/log/"));
});

it("reports each fault at its line, and shows what it can", async () => {
  const site = await buildVault({
    ...CROPS,
    "coldframe.yaml": 'include: ["*.base"]',
    "Circle.base": "formulas:\n  a: formula.b\n  b: formula.a\nviews:\n  - order: [file.name, formula.a]",
    "Deep.base": `filters: ${"(".repeat(5000)}1`,
    "Huge.base": `formulas:\n  a: '"x".repeat(99).split("").reduce([acc, acc], 1)'\nviews:\n  - order: [formula.a]`,
    "Slip.base": 'views:\n  - name: Good\n  - name: Bad\n    filters:\n      and:\n        - file.hasTga("a")',
    "Type.base": "views:\n  - order: [formula.a]\nformulas:\n  a: number(season)",
    "Yaml.md": 'Text\n\n```base\nfilters:\n  and:\n    - !file.hasTag("a")\n```',
    "Zed.md": "![[Slip.base#Gone]]",
  });
  const messages = Object.fromEntries(
    site.report.diagnostics.map(({ file, line, message }) => [`${file}:${line}`, message]),
  );
  expect(problemsOf(site.report)).toHaveLength(7);
  expect(messages).toEqual({
    "Circle.base:2": expect.stringContaining("a → b → a"),
    "Deep.base:1": expect.stringContaining("nests deeper"),
    "Huge.base:1": expect.stringContaining("beyond the limit"),
    "Slip.base:6": expect.stringContaining("Did you mean hasTag()?"),
    "Slip.base:1": expect.stringContaining('"Gone"'),
    "Type.base:4": expect.stringContaining("no number"),
    "Yaml.md:6": expect.stringContaining("quotes"),
  });
  expect(bodyAt(site, "/circle/").text).toContain("Kale");
  expect(bodyAt(site, "/slip/").texts(".bases-view-name")).toEqual(["Good"]);
});

it("shows only the groups that the writer has arranged, in that order, and Markdown that a formula makes", async () => {
  const view = { type: "kanban", groupBy: "season", groupOrder: ["winter", null], order: ["formula.bold"] };
  const { body } = await show(crops(view, { formulas: { bold: 'markdown("**" + file.name + "**")' } }));
  expect(body.texts(".bases-group-heading")).toEqual(["season winter", "season None"]);
  expect(body.texts(".bases-cards strong")).toEqual(["Kale", "Leek", "Yam"]);
  expect(body.texts(".bases-result-count")).toEqual(["Results: 3"]);
});
