import { describe, expect, it } from "vitest";
import { buildSite } from "../../../src/build/build.ts";
import { formatLists } from "../../../src/cli/format/check-lists.ts";
import { formatPrivacy } from "../../../src/cli/format/summary.ts";
import { MarkdownCompiler } from "../../../src/markdown/compile.ts";
import { checkVault } from "../../../src/publish/check/check.ts";
import { buildVault, PNG, TestVault, textsOf } from "../../support/vault.ts";

const CONFIG = "secrets:\n  callouts: [gm]\n  headings: [GM notes]\n  tags: [private]\n  audience: [masters]\n";
const compiler = new MarkdownCompiler({
  strictLineBreaks: false,
  html: "safe",
  secrets: { callouts: ["gm"], headings: ["GM notes", "DM *", "🔒*", "Act 3"], tags: ["private", "wip"], shown: false },
});

const everything = (folder: string) => Object.values(textsOf(folder)).join("\n");
const card = (text: string) =>
  JSON.stringify({ nodes: [{ id: "a", type: "text", text, x: 0, y: 0, width: 200, height: 100 }] });

async function matchesOf(source: string) {
  const body = await compiler.compile(`Before\n\n${source}\n\n# After\n`);
  expect(JSON.stringify(body)).not.toContain("xyzzy");
  expect(body.text).toMatch(/^Before\n[^]*After\n/);
  return body.secrets?.map(({ match }) => match);
}

describe("what is secret", () => {
  it.each([
    "> [!secret] xyzzy\n> xyzzy",
    ">[! Private ]\n>xyzzy",
    "> [!gm|wide]- xyzzy\nxyzzy, lazily",
    "> [!secret]\n> xyzzy\n\n^xyzzy",
    "> [!note]\n> a\n> > [!secret]\n> > xyzzy\n> xyzzy, lazily",
    "- a\n  > [!secret]\n  > xyzzy\n- b",
    "1. > [!secret] xyzzy\n2. b",
    "a[^1]\n\n[^1]: b\n    > [!secret]\n    > xyzzy",
    "## 🔒 **GM Notes:** ^id\nxyzzy\n### xyzzy\n> # xyzzy\n\nxyzzy",
    "## [[Rules|GM notes]] #todo\nxyzzy",
    "## <u>gm-notes</u>\nxyzzy\n```\n# xyzzy\n```",
    "GM notes\n---\nxyzzy",
    "## GM notes\nxyzzy\n---\nxyzzy",
    "## DM only\nxyzzy",
    "## 🔒 xyzzy",
    "> ## GM notes\n> xyzzy",
    "> [!note] ## GM notes\n> xyzzy\n> # xyzzy",
    "- a\n\n  ## GM notes\n\nxyzzy",
    "a[^1]\n\n[^1]: b\n    ## GM notes\n    xyzzy",
    "```ad-secret\nxyzzy\n```",
    "~~~ad-GM\nxyzzy\n~~~",
    "```ad-note\na\n> [!secret]\n> xyzzy\n```",
    "````ad-note\n```ad-tip\n## GM notes\nxyzzy\n```\n````",
  ])("removes %j", async (source) => expect(await matchesOf(source)).toEqual(["exact"]));

  it.each([
    "> [!secert]\n> xyzzy",
    "> [!secrets]\n> xyzzy",
    "> [!mg]\n> xyzzy",
    "> [ !secret]\n> xyzzy",
    "> [!secret\n> xyzzy",
    "> [!secret xyzzy]\n> xyzzy",
    "> ![gm]\n> xyzzy",
    "> [secret]\n> xyzzy",
    "> a\n> [!secret]\n>\n> xyzzy",
    "[!secret]\n> xyzzy",
    "- [!secret]\n  - xyzzy",
    "\t> [!secret]\n\t> xyzzy",
    "<div>a</div>\n> [!secret]\n> xyzzy",
    "<hr>\n## GM notes\n\nxyzzy",
    "##GM notes\n\nxyzzy",
    "## GM Ntoes\nxyzzy",
    "## GM's notes\nxyzzy",
  ])("removes %j as a typo", async (source) => expect(await matchesOf(source)).toEqual(["typo"]));

  it("removes a secret that an unclosed fence made code", async () => {
    expect((await compiler.compile("```\ncode\n\n> [!secret]\n> xyzzy\n")).text).toMatch(/^code\s*$/);
  });

  it.each([
    "```md\n> [!secret]\n> plugh #private\n```",
    "Write `> [!secret]` or `#private`, plugh.",
    "> [!dm] plugh",
    "> [!private-equity] plugh",
    "> [Secret Garden] plugh",
    "[![Private](badge.png)](https://example.com) plugh",
    "## Act 2\nplugh",
    "## Admin\nplugh",
    "plugh #privateer #tip [[Note#private]] [a](#private) https://example.com/#private",
    "> ## GM notes\n> a\n\nplugh",
    "## GM notes\na\n\nplugh\n-----",
    "> [!note]\n> > [!secret]\n>\n> plugh",
  ])("keeps %j", async (source) => expect((await compiler.compile(source)).text).toContain("plugh"));

  it.each([
    "a #Private/health",
    "%%#private%%",
    "<!--\n#private\n-->",
    "> [!secret]\n> #private",
    "<div>\n#private\n</div>",
    "| a |\n|-|\n| _#private_ |",
    "[^unused]: #private",
    "```ad-note\n#private\n```",
    "(#privte)",
    "#wpi",
  ])("compiles nothing of a note with %j", async (source) => {
    expect(await compiler.compile(`xyzzy\n\n${source}`)).toMatchObject({ text: "", secrets: [{ kind: "tag" }] });
  });
});

describe("what is left", () => {
  const html = async (source: string) =>
    (await compiler.compile(source)).pieces.filter((piece) => typeof piece === "string").join("");

  it("keeps the neighbours apart", async () => {
    expect((await html("a\n> [!secret]\n---")).match(/<(?:p|hr|h2)\b/g)).toEqual(["<p", "<hr"]);
    expect((await html("- a\n\n> [!secret]\n\n- b")).match(/<ul/g)).toHaveLength(2);
    expect(await html("- a\n  > [!secret]\n- > [!secret]\n- b")).toBe(await html("- a\n- b"));
  });

  it("keeps the file's line numbers", async () => {
    const { links, secrets } = await compiler.compile("%%\nc\n%%\n> [!secret]\n> a\n\n[[B]]", 4);
    expect([secrets![0]!.line, links[0]!.line]).toEqual([7, 10]);
  });
});

describe("a site", () => {
  const files = {
    "coldframe.yaml": `${CONFIG}defaults:\n  Diary: { tags: [private] }\n`,
    "Mill.md": "Old.\n\n> [!gm] plugh1\n> ![[map.png]]\n\n## GM notes\nplugh2\n\n```js\nplugh3\n```\n",
    "Plot.md": "---\ntags: [private/plot]\n---\nplugh4",
    "Diary/May.md": "plugh5",
    "Cards.canvas": card("Open\n\n> [!secret]\n> plugh6"),
    "Web.canvas": card("plugh7 #private"),
    "Sketch.excalidraw": JSON.stringify({
      elements: [{ id: "t", type: "text", text: "plugh8 #private", x: 0, y: 0, width: 90, height: 20 }],
    }),
    "Board.md": "---\nkanban-plugin: board\n---\n## Doing\n- [ ] Sow\n\n***\n\n## Archiv\n- [x] xyzzy\n",
    "Story.md": "One\n\n***\n\n## Archive\nShelves",
    "map.png": PNG,
  };

  it("has no secret for other readers, nor has its cache", async () => {
    const site = await buildVault(files, { audience: "players" });
    expect(everything(site.out)).not.toMatch(/plugh|xyzzy|map\.png/);
    expect(everything(site.cacheDir)).not.toMatch(/plugh|xyzzy/);
    expect(site.read("board/")).toContain("Sow");
    expect(site.read("story/")).toContain("Shelves");
  });

  it("shows and marks them for their audience, but not a board's archive", async () => {
    const site = await buildVault(files, { audience: "Masters" });
    expect(new Set(everything(site.out).match(/plugh\d|xyzzy/g))).toEqual(
      new Set([1, 2, 3, 4, 5, 6, 7, 8].map((number) => `plugh${number}`)),
    );
    expect(site.read("mill/").match(/<\w+(?=[^>]*(?:is-secret|data-secret))/g)).toEqual(["<div", "<h2", "<p", "<pre"]);
    expect(site.read("plot/")).toMatch(/<article[^>]*is-secret/);
    expect(site.read("diary/may/")).toMatch(/<article[^>]*is-secret/);
    await site.build();
    expect(everything(site.out)).not.toContain("plugh");
  });

  it("holds back a canvas with a secret tag in its properties", async () => {
    const canvas = { ...JSON.parse(card("xyzzy")), metadata: { frontmatter: { tags: ["private"] } } };
    const site = await buildVault({ "coldframe.yaml": CONFIG, "index.md": "a", "Web.canvas": JSON.stringify(canvas) });
    expect(everything(site.out)).not.toContain("xyzzy");
  });

  it("lists them in a check, and counts them in a build", async () => {
    const { host, vault, out, cacheDir } = new TestVault(files);
    const report = await checkVault(host, { vault, cacheDir });
    expect(report.secrets.filter(({ file }) => /Mill|Plot/.test(file))).toEqual([
      { file: "Mill.md", line: 3, kind: "callout", name: "gm", shown: false },
      { file: "Mill.md", line: 6, kind: "heading", name: "GM notes", shown: false },
      { file: "Plot.md", line: 2, kind: "tag", name: "private", shown: false },
    ]);
    expect(report.private).toContainEqual(expect.objectContaining({ file: "Web.canvas", detail: "#private" }));
    expect(formatLists(report).join("\n")).toMatch(/Mill\.md:6 .*section "GM notes"/);
    const { tally } = await buildSite(host, { vault, out, cacheDir });
    expect(formatPrivacy(tally).at(-1)).toContain("3 parts, left out");
  });

  it("warns of typos, and of a name that only nearly matches", async () => {
    const { report } = await buildVault({
      "coldframe.yaml": "secrets:\n  headings: [Unused, GM Ntoes]\n  callouts: [gm]\n",
      "Mill.md": "> [!dm] a\n\n## GM Notes\nb",
    });
    expect(report.diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`).sort()).toEqual([
      "secret-slip Mill.md:3",
      "secret-unmatched coldframe.yaml:2",
      "secret-unmatched coldframe.yaml:3",
    ]);
  });

  it("points out what is public and sounds secret", async () => {
    const { host, vault, cacheDir } = new TestVault({
      "index.md": "## DM Notes\n\n> [!gm] a\n\n#private\n\n## Private keys\n%% #secret %%\n> [!secret]\n> ## GM only",
    });
    const notices = (await checkVault(host, { vault, cacheDir })).diagnostics.filter(
      ({ code }) => code === "looks-secret",
    );
    expect(notices.map(({ line, message }) => `${line} ${message.split("yaml: ")[1]}`).sort()).toEqual([
      "1 secrets: { headings: [DM Notes] }",
      "3 secrets: { callouts: [gm] }",
      "5 secrets: { tags: [private] }",
    ]);
  });
});
