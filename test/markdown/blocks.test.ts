import { describe, expect, test } from "vitest";
import { compile, fill, html, text } from "./helpers.ts";

describe("callouts", () => {
  test("have a type, metadata, a title and content", async () => {
    expect(await html("> [!Hot Tip|wide] *Mind* it\n> Gloves.")).toBe(
      '<div class="callout" data-callout="hot-tip" data-callout-metadata="wide"><div class="callout-title">' +
        '<span class="callout-icon"></span><span class="callout-title-inner"><em>Mind</em> it</span></div>' +
        '<div class="callout-content"><p>Gloves.</p></div></div>',
    );
  });

  test.each([
    ["> [!a]-\n> b", /^<details[^>]*fold="-"><summary.*<\/details>$/],
    ["> [!a]+\n> b", /^<details[^>]* open=""/],
    ["> [!hot-tip]", />Hot tip</],
    ["> [!a] ## Big", /<h2 class="callout-title-inner" id="big">Big<\/h2>/],
    ["> [!a]\n> > [!b]\n> > c", /content"><div class="callout" data-callout="b"/],
    ["> [!a]\nlazy", /content"><p>lazy/],
    ["> [!a]\n> ---", /content"><hr>/],
    ["> first\n> [!a]", /^<blockquote>/],
    ["> [!a](https://example.com)", /^<blockquote>/],
  ])("%j", async (source, markup) => {
    expect(await html(source)).toMatch(markup);
  });
});

describe("tasks", () => {
  test.each([" ", "x", "?", "🔥"])("take the mark [%s]", async (mark) => {
    const markup = await html(`1. [${mark}] Wedge`);
    expect(markup).toContain(`data-task="${mark}"`);
    expect(markup.includes(" checked")).toBe(mark !== " ");
    expect(markup).toContain('aria-label="Wedge">Wedge</li>');
  });

  test.each(["[ ] a", "- [ab] a", "- [x](url)", "- a [ ] b"])("%s is no task", async (source) => {
    expect(await html(source)).not.toContain("task");
  });
});

describe("sublists", () => {
  test.each([
    ["- a\n\t- b\n\t- c"],
    ["- a\n\t\t- b\n\t\t- c"],
    ["- a\n\t\t\t- b\n\t- c"],
    ["- a\n         - b\n         - c"],
    ["1. a\n  - b\n  - c"],
    ["> - a\n> \t\t- b\n> \t\t- c"],
  ])("%j", async (source) => {
    expect(await html(source)).toContain("<li>a<ul><li>b</li><li>c</li></ul></li>");
  });

  test("an empty item is no underline", async () => {
    expect(await html("- a\n\t- \n\t- b")).toBe("<ul><li>a<ul><li></li><li>b</li></ul></li></ul>");
  });

  test("code in a deep item keeps its shape", async () => {
    expect(await html("- a\n\t\t- b\n\t\t  ```\n\t\t  x\n\t\t    y\n\t\t  ```")).toContain("<code>x\n  y</code>");
  });
});

test.each([
  ["1. a\n\nText\n2. b", true],
  ["Text\n2. b\n3. c", true],
  ["- a\n\t2. b", true],
  ["It rose by\n2. b", false],
])("a numbered line below text, in %j, is an item: %s", async (source, isItem) => {
  expect((await html(source)).includes('<ol start="2"><li>b</li>')).toBe(isItem);
});

describe("tables", () => {
  const head = "| a | b |\n| :-: | - |\n";

  test("can scroll, and keep their alignment", async () => {
    expect(await html(head)).toMatch(/^<div class="table-wrapper"><table><thead><tr><th style="text-align:center">/);
  });

  test("take escaped pipes in links and code", async () => {
    expect(await text(head + "| [[Kiln\\|oven]] | `x\\|y` |")).toBe("a\nb\noven\nx|y");
  });

  test("keep a wikilink whole whose pipe is not escaped", async () => {
    expect(await text(head + "| [[Kiln|oven]] x\\|y | last |\n| [[open | z |")).toBe("a\nb\noven x|y\nlast\n[[open\nz");
  });

  test("end at a line with no pipe", async () => {
    expect(await html(head + "| 1 | 2 |\nAfter")).toMatch(/<\/table><\/div><p>After<\/p>$/);
  });
});

describe("block ids", () => {
  test.each([
    ["Clay ^Id-1", '<p id="^id-1">Clay</p>'],
    ["Clay\n^id-1", '<p id="^id-1">Clay</p>'],
    ["![[a.png]]^id-1", '<p id="^id-1">'],
    ["<https://example.com>^id-1", '<p id="^id-1">'],
    ["- a\n- b ^id-1", '<li id="^id-1">b</li>'],
    ["- a\n\n^id-1", '<ul id="^id-1">'],
    ["> a\n> b ^id-1", '<blockquote id="^id-1">'],
    ["> [!a] Title ^id-1\n> b", 'data-callout-metadata="" id="^id-1">'],
    ["| a |\n| - |\n| b |\n^id-1", '<div id="^id-1" class="table-wrapper">'],
    ["```\na\n```\n^id-1", '<pre id="^id-1"'],
  ])("%j", async (source, markup) => {
    const body = await compile(source);
    expect(fill(body)).toContain(markup);
    expect(body.blocks).toEqual([["id-1", "^id-1"]]);
    expect(body.text).not.toContain("^");
  });

  test.each(["x^2", "(a+b)^2", "a ^b c"])("%s is text", async (source) => {
    expect(await html(source)).toBe(`<p>${source}</p>`);
  });

  test("on a heading, names the heading", async () => {
    expect((await compile("# Clay ^c")).blocks).toEqual([["c", "clay"]]);
  });
});

test("headings get distinct ids, and keep their source", async () => {
  const { headings } = await compile("# *Raw* clay\n## Raw clay\n### ?\n> # Quoted");
  expect(headings).toMatchObject([
    { level: 1, text: "Raw clay", source: "*Raw* clay", id: "raw-clay", offset: 0 },
    { level: 2, id: "raw-clay-1", offset: 9 },
    { id: "section" },
    { id: "quoted", nested: true },
  ]);
});

describe("fences", () => {
  test("keep every syntax as typed", async () => {
    const code = "[[a]] %%b%% <!-- c --> $d$ #e ==f== ^g";
    expect(await text(`> - ~~~unknown\n>   ${code}\n>   ~~~`)).toBe(code);
  });

  test.each(["JS", "js{1,3}", 'js title="a"', "{js}"])("take %s for a language", async (info) => {
    expect(await html(`~~~${info}\nlet a\n~~~`)).toContain('<pre class="shiki language-js"');
  });

  test.each(["```dataview\nLIST\n```", "`= this.cone`"])("%j is a query, and no text", async (source) => {
    expect(await html(source)).toContain("<x-query>dataview</x-query>");
    expect(await text(source)).toBe("");
  });

  test("Mermaid loses its comments, and keeps directives and labels", async () => {
    const body = await compile('```mermaid\n%%{init: {}}%%\n  %% one\nA["5%% <"] %% two\n```');
    expect(fill(body)).toBe('<pre class="mermaid">%%{init: {}}%%\nA[&quot;5%% &lt;&quot;]</pre>\n');
  });
});
