import { existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkVault } from "../../src/publish/check/check.ts";
import { findSecrets } from "../../src/publish/leaks/secret-formats.ts";
import { run } from "../cli/run.ts";
import { DiskVault, PNG, readTree, TestVault, type Files } from "../support/vault.ts";

// Put together here, so that no scanner takes this file for a leak.
const random = (length: number) => "q7Zk2Lm9Xw4Rt8Vb3Nc6Hd1Jf5Gs0Py".repeat(4).slice(0, length);
const TOKEN = `ghp_${random(36)}`;
const PEM = `-----BEGIN OPENSSH ${"PRIVATE"} KEY-----\n${random(64)}\n-----END OPENSSH PRIVATE KEY-----`;
const front = (properties: string, body = "") => `---\n${properties}\n---\n${body}`;

async function check(files: Files | TestVault, options = {}) {
  const { host, vault, out, cacheDir } = files instanceof TestVault ? files : new TestVault(files);
  const report = await checkVault(host, { vault, out, cacheDir, ...options });
  const of = (code: string) => report.diagnostics.filter((problem) => problem.code === code);
  return { ...report, of, places: (code: string) => of(code).map(({ file, line }) => `${file}:${line}`) };
}

describe("what check lists", () => {
  it("says why each file is public or private, and writes nothing", async () => {
    const site = new DiskVault({
      "coldframe.yaml": 'publish: all\nexclude: [Journal]\ninclude: ["*.pdf"]\nlogo: logo.png',
      ".obsidian/appearance.json": '{"enabledCssSnippets":["wide"]}',
      ".obsidian/snippets/wide.css": "a{color:red}",
      "index.md": "![[leaf.png]] ![[Books.base]]",
      "Books.base": "views: []",
      "Marked.md": front("publish: true"),
      "Quiet.md": front("unlisted: true"),
      "Locked.md": front("password: open sesame", "![[sealed.png]]"),
      "Family.md": front("audience: family"),
      "Work.md": front("audience: work"),
      "Draft.md": front("draft: true"),
      "Journal/Day.md": "",
      "paper.pdf": "%PDF",
      "publish.css": "b{color:red}",
      ...Object.fromEntries(["leaf", "logo", "sealed", "spare"].map((name) => [`${name}.png`, PNG])),
    });
    const before = readTree(site.vault);
    const report = await check(site, { audience: "family" });
    expect(report.public.map(({ file, why, usedBy }) => [file, why, usedBy ?? ""].join(" ").trim())).toEqual([
      ".obsidian/snippets/wide.css config",
      "Books.base embedded index.md",
      "Family.md audience",
      "Locked.md password",
      "Marked.md marked",
      "Quiet.md unlisted",
      "index.md default",
      "leaf.png used index.md",
      "logo.png config",
      "paper.pdf included",
      "publish.css config",
      "sealed.png encrypted Locked.md",
    ]);
    expect(report.public.find(({ file }) => file === "Quiet.md")?.url).toBe("/quiet/");
    expect(report.private.map(({ file, rule, detail }) => [file, rule, detail])).toEqual([
      ["Draft.md", "flag", "draft: true"],
      ["Journal/Day.md", "exclude", "Journal"],
      ["Work.md", "audience", "audience: [work]"],
      ["spare.png", "unused", null],
    ]);
    expect(readTree(site.vault)).toEqual(before);
    expect(existsSync(site.out)).toBe(false);
  });
});

describe("the problems that check finds", () => {
  it("has all of a build's, those of rendering too", async () => {
    const site = new TestVault({
      "index.md": "![[A]] [[A#Nope]] [[P]]",
      "A.md": "![[index]]",
      "a!.md": "",
      "P.md": front("publish: false"),
    });
    const report = await check(site);
    const built = await site.build();
    expect(new Set(built.diagnostics.map(({ code }) => code))).toEqual(
      new Set(["embed-cycle", "dead-fragment", "private-link", "url-collision"]),
    );
    expect(report.diagnostics.filter(({ code }) => code !== "orphan")).toEqual(built.diagnostics);
    expect(report.of("orphan")).toMatchObject([{ file: "a!.md", severity: "notice" }]);
    expect(report.pages).toBe(built.pages);
  });

  it("reports a template that fails", async () => {
    const report = await check({ "index.md": "", ".coldframe/templates/note.njk": "{{ nothing() }}" });
    expect(report.diagnostics).toMatchObject([{ severity: "error", file: ".coldframe/templates/note.njk" }]);
  });

  it("offers the nearest name, but no private note and no other day", async () => {
    const report = await check({
      "index.md": "[[Tomatos]]\n[[Old/Leek]]\n![[laef.png]]\n[[Divorse]]\n[[2025-01-02]]",
      "Tomatoes.md": "",
      "Beds/Leek.md": "",
      "2025-01-03.md": "",
      "leaf.png": PNG,
      "Divorce.md": front("publish: false"),
    });
    const offered = report.of("unresolved-link").map(({ message }) => /Did you mean "(.*)"/.exec(message)?.[1]);
    expect(offered).toEqual(["Tomatoes", "Beds/Leek", "leaf.png", undefined, undefined]);
  });

  it("holds files to the limits of the host that the address names", async () => {
    const site = new DiskVault({
      "index.md": "[[big.zip]] [[huge.zip]]",
      "big.zip": "",
      "huge.zip": "",
      "spare.zip": "",
    });
    for (const [name, megabytes] of Object.entries({ big: 26, huge: 101, spare: 101 }))
      truncateSync(join(site.vault, `${name}.zip`), megabytes * 2 ** 20);
    const limits = async (baseUrl?: string) =>
      (await check(site, { baseUrl })).of("host-limit").map(({ file, severity }) => `${severity} ${file}`);
    expect(await limits()).toEqual(["notice big.zip", "warning huge.zip"]);
    expect(await limits("https://me.github.io")).toEqual(["warning huge.zip"]);
    expect(await limits("https://me.pages.dev")).toEqual(["warning big.zip", "warning huge.zip"]);
  });
});

describe("keys and tokens", () => {
  it("finds them wherever they are public, on their own line", async () => {
    const report = await check({
      "coldframe.yaml": "properties: [shown]",
      "Text.md": front(
        "a: b",
        `%% ${TOKEN}\nmore %% then ${TOKEN}\n\n<!-- ${TOKEN} -->\n\n${TOKEN.replace("_", "\\_")}`,
      ),
      "Code.md": `\`\`\`sh\nexport T=${TOKEN}\n\`\`\`\n\n\`\`\`\n${PEM}\n\`\`\``,
      "Link.md": `[[env.txt]]\n[here](https://example.com/?t=${TOKEN})`,
      "Property.md": front(`hidden: ghp_${random(40).slice(4)}\nshown:\n  - one\n  - ${TOKEN}`),
      "env.txt": `one\r\nKEY=${TOKEN}`,
    });
    expect(report.places("secret")).toEqual([
      "Code.md:2",
      "Code.md:6",
      "Link.md:2",
      "Property.md:5",
      "Text.md:5",
      "Text.md:9",
      "env.txt:2",
    ]);
    expect(JSON.stringify(report)).not.toContain(random(8));
  });

  it("says nothing of those that stay private", async () => {
    const report = await check({
      "index.md": front(
        `key: ${TOKEN}`,
        `%% ${TOKEN} %%\n\n$$\nx % ${TOKEN}\n$$\n\n\`\`\`mermaid\ngraph TD\n%% ${TOKEN}\n\`\`\``,
      ),
      "Private.md": front("publish: false", TOKEN),
      "Locked.md": front("password: open sesame", TOKEN),
      "unused.txt": TOKEN,
    });
    expect(report.of("secret")).toEqual([]);
  });

  it.each([
    `AKIA${random(16).toUpperCase()}`,
    `sk-proj-${random(48)}`,
    `xoxb-1${random(30)}`,
    `postgres://me:${random(12)}@db`,
  ])("knows format %#", (text) => expect(findSecrets(`key: ${text}.`)).toHaveLength(1));

  it.each([
    `ghp_${"x".repeat(36)}`,
    "AKIAIOSFODNN7EXAMPLE",
    `task-${random(40)}`,
    "https://user:password@host",
    PEM.split("\n")[0]!,
  ])("passes over look-alike %#", (text) => expect(findSecrets(text)).toEqual([]));
});

it("prints groups for a person and one object for a script, and fails a warning only under --strict", () => {
  const site = new DiskVault({
    "index.md": "[[Gone]] ![[leaf.png]]",
    "leaf.png": PNG,
    "Diary.md": front("private: true"),
  });
  const plain = run(site, ["check", site.vault]);
  expect(plain.status).toBe(0);
  expect(plain.stdout).toMatch(/leaf\.png +used by index\.md[^]*private: true.*\n {2}Diary\.md[^]*index\.md:1 +"Gone"/);
  const strict = run(site, ["check", site.vault, "--strict", "--json"]);
  expect(strict.status).toBe(1);
  expect(JSON.parse(strict.stdout)).toMatchObject({ written: 0, private: [{ file: "Diary.md" }] });
  expect(existsSync(join(site.root, "_site"))).toBe(false);
});
