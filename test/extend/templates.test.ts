import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { run } from "../cli/run.ts";
import { filesHolding, pageAt, problemsOf } from "../support/html.ts";
import { buildOnDisk, buildVault, DiskVault, PNG, type TestVault } from "../support/vault.ts";
import { expectEqualsCleanBuild, customFiles, probe } from "./support.ts";

const probed = (site: TestVault, address = "/kale/") => pageAt(site, address).one("#probe");

test("templates override, extend their own name, and serve as layouts", async () => {
  const site = await buildVault({
    "Kale.md": "leaves",
    "Beds/Soup.md": "---\nlayout: recipe\n---\nboil",
    "Leek.md": "---\nlayout: gone\n---\nstems",
    ...customFiles({
      "templates/base.njk": '{% extends "base.njk" %}{% block body_end %}{% include "end.html" %}{% endblock %}',
      "templates/end.html": '<p id="end">{{ page.kind }}</p>',
      "templates/items.njk": '<p id="items">{{ page.items.length }}</p>',
      "templates/recipe.njk": '{% extends "note.njk" %}{% block content %}Serves 4{{ super() }}{% endblock %}',
    }),
  });
  const ends = ["/kale/", "/beds/", "/404.html"].map((address) => pageAt(site, address).one("#end").text);
  expect(ends).toEqual(["note", "folder", "404"]);
  expect(pageAt(site, "/beds/").one("#items").text).toBe("1");
  expect(site.read("/beds/soup/")).toMatch(/Serves 4[^]*boil/);
  expect(site.read("/leek/")).not.toContain("Serves");
  expect(problemsOf(site.report)).toEqual([expect.stringMatching(/^warning \S+ Leek.md:2$/)]);
});

test("the helpers find pages, folders, addresses and pictures", async () => {
  const site = await buildVault({
    "Kale.md": "![[leaf.png]]",
    "leaf.png": PNG,
    "Beds/Soup.md": "---\nserves: 4\ndate: 2025-03-01\n---\nboil",
    ...probe(`{% set soup = getPage("[[soup]]") %}{{ soup.properties.serves }} {{ soup.date | date("long") }}
{{ getFolder("beds").items | join(",", "title") }} {{ getFolder("/Beds/").title }} {{ image("leaf.png", 4).height }}
{{ t("search") }} <a href="{{ url("Beds") }}"></a><a href="{{ url("/a b.pdf?x") }}"></a>{{ "[[Soup]]" | markdown }}`),
  });
  expect(probed(site).text).toBe("4 March 1, 2025 Soup Beds 2 Search Soup");
  expect(probed(site).targets("a")).toEqual(["/beds/", "/a b.pdf", "/beds/soup/"]);
});

test("the helpers see public, listed content only", async () => {
  const site = await buildVault({
    "Kale.md": '---\nsee: "[[Zebra plans|plans]] %%zebra%%"\n---\nleaves',
    "Beds/Zebra plans.md": "---\npublish: false\n---\nzebra",
    "Beds/Quiet.md": "---\nunlisted: true\n---\nhush",
    "Beds/Locked.md": "---\npassword: zebra-zebra-zebra\npet: zebra\n---\nzebra",
    "Beds/Open.md": "open",
    "zebra.png": PNG,
    ...probe(`{{ page.properties | dump }}{{ getFolder("Beds") | dump }}{{ getPage("Locked") | dump }}
<b>{{ getPage("Zebra plans") | dump }}{{ getPage("Quiet") | dump }}{{ url("Quiet") }}{{ image("zebra.png") | dump }}</b>
{{ "![[Zebra plans|a]] ![[Quiet|b]] ![[Locked]]" | markdown }}`),
    ...customFiles({ "templates/base.njk": '{% extends "base.njk" %}{% block head %}{{ page | dump }}{% endblock %}' }),
  });
  expect(filesHolding(site, "zebra")).toEqual([]);
  expect(probed(site).one("b").text).toBe("");
  expect(probed(site).text).not.toMatch(/hush|quiet/i);
});

test("a site without public notes can still render Markdown", async () => {
  const site = await buildVault({
    "Kale.md": "---\ndraft: true\n---\n",
    ...customFiles({ "templates/404.njk": '{{ "*soon*" | markdown }}' }),
  });
  expect(site.read("404.html")).toContain("<em>soon</em>");
});

test("keys with the names of JavaScript's own are data like any other", async () => {
  const site = await buildVault({
    "Kale.md": "---\ncall: Ring us\n---\n",
    ...customFiles({ "data/team.yaml": "constructor: Lotus\napply: by post" }),
    ...probe(`{{ page.properties.call }} {{ data.team.constructor }} {{ data.team["apply"] }}{{ data.team.bind }}
{{ {"a \\"b": "c\\\\d"}['a "b'] }} {{ "a-b" | replace(r/-/g, "+") }}`),
  });
  expect(probed(site).text).toBe("Ring us Lotus by post c\\d a+b");
});

const MARK = "(globalThis.templateRan=1)";
test.each([
  `{{ range.constructor("${MARK}")() }}`,
  `{{ range["const" + "ructor"]("${MARK}")() }}`,
  `{{ valueOf().env.renderString("{{ range.constructor('${MARK}')() }}") }}`,
  `{% set '"+${MARK}+"' = 1 %}`,
  `{% set r/"+${MARK}+"/ = 1 %}`,
  `{{ 1 is '"+${MARK}+"' }}`,
  `{{ page['\\\\"+${MARK}+/*']() }}{{ page['*/']() }}`,
  `{% for a, '"+${MARK}+"' in {x: 1} %}{% endfor %}`,
  `{% macro m('"+${MARK}+"'=1) %}{% endmacro %}{{ m() }}`,
])("a template runs no JavaScript: %s", async (text) => {
  await buildVault({ "Kale.md": "", ...probe(text) }).catch((error) =>
    expect(error.diagnostics[0].code).toBe("template"),
  );
  expect(globalThis).not.toHaveProperty("templateRan");
});

test("one page cannot change the data for the next", async () => {
  const site = await buildVault({
    "Kale.md": "",
    "Leek.md": "",
    ...customFiles({ "data/list.json": "[1, 2, 3]" }),
    ...probe("{{ data.list.reverse() }} {{ data.list | sort(true) | first }}"),
  });
  expect([probed(site).text, probed(site, "/leek/").text]).toEqual(["3,2,1 3", "3,2,1 3"]);
});

test("a change to any file of .coldframe/ rebuilds what reads it, and equals a clean build", async () => {
  const files = (word: string) => ({
    "templates/part.njk": `${word}template`,
    "macros/kit.njk": `{% macro say() %}${word}macro{% endmacro %}`,
    "data/shop/stock.csv": `name\n${word}data`,
    "static/files/a.txt": `${word}static`,
    "styles/mine.css": `.${word}style { color: red }`,
    "scripts/mine.js": `// ${word}script`,
  });
  const site = await buildVault({
    "coldframe.yaml": "baseUrl: https://site.test/",
    "Kale.md": "{{ say() }}",
    "Leek.md": "---\nsize: oldnote\n---\n",
    ...customFiles(files("old")),
    ...probe('{% include "part.njk" %}{{ data.shop.stock[0].name }}{{ getPage("Leek").properties.size }}'),
  });
  const changes = { ...customFiles(files("new")), "Leek.md": "---\nsize: newnote\n---\n" };
  for (const [path, content] of Object.entries(changes)) {
    const word = /new(\w+)/.exec(String(content))![1];
    const holders = filesHolding(site, `old${word}`);
    site.write({ [path]: content });
    await site.build();
    expect([filesHolding(site, `old${word}`), holders.length > 0], path).toEqual([[], true]);
    expect(filesHolding(site, `new${word}`), path).toHaveLength(holders.length);
  }
  await expectEqualsCleanBuild(site);
  site.remove(".coldframe");
  await site.build();
  await expectEqualsCleanBuild(site);
});

test("static files replace generated ones, and give way to pages", async () => {
  const site = await buildVault({
    "coldframe.yaml": "baseUrl: https://site.test/",
    "Kale.md": "leaves",
    ...customFiles({ "static/robots.txt": "mine", "static/kale/index.html": "mine", "static/kale/a.txt": "mine" }),
    ...customFiles({ "data/prices.xlsx": "" }),
  });
  expect(filesHolding(site, "mine").filter((path) => !path.startsWith("_"))).toEqual(["kale/a.txt", "robots.txt"]);
  expect(problemsOf(site.report).sort()).toEqual([
    "notice own-file .coldframe/data/prices.xlsx",
    "warning url-collision .coldframe/static/kale/index.html",
  ]);
});

test("check lists static files, styles and scripts, and finds secrets in them", async () => {
  const { vault, out, cacheDir } = new DiskVault({
    "index.md": "",
    ...customFiles({ "static/CNAME": "site.test", "static/index.html": "", "styles/a.css": "a{}", "data/a.json": "1" }),
    ...customFiles({ "scripts/a.js": `\nconst key = "ghp_${"aB3dE6gH9jK2".repeat(3)}";` }),
  });
  const report = await check({ vault, out, cacheDir });
  expect(report.public.map(({ file, url }) => [file, url])).toEqual([
    [".coldframe/scripts/a.js", null],
    [".coldframe/static/CNAME", "/CNAME"],
    [".coldframe/styles/a.css", null],
    ["index.md", "/"],
  ]);
  expect(problemsOf(report)).toContain("warning secret .coldframe/scripts/a.js:2");
});

test("eject lists the theme's files, copies one that changes no page, and overwrites nothing", async () => {
  const site = await buildOnDisk({ "Kale.md": "leaves" });
  const eject = (...words: string[]) => run(site, ["theme", "eject", ...words], { cwd: site.vault });
  expect(eject().stdout).toMatch(/templates\/note\.njk[^]*styles\/variables\.css/);
  expect(eject("base.njk").status).toBe(0);
  expect(await site.build()).toMatchObject({ written: 0, diagnostics: [] });

  site.write(customFiles({ "templates/base.njk": "mine" }));
  expect(eject("base")).toMatchObject({ status: 1, stderr: expect.stringContaining("exists already") });
  expect(readFileSync(join(site.vault, ".coldframe/templates/base.njk"), "utf8")).toBe("mine");
});
