import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { type Diagnostic, UserError } from "../../src/common/diagnostic.ts";
import { nearestName } from "../../src/common/nearest.ts";
import { loadConfig } from "../../src/config/load.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { tempVault } from "../vault/temp-vault.ts";

async function errors(
  files: Record<string, string>,
  flags: { config?: string; baseUrl?: string } = {},
): Promise<Diagnostic[]> {
  const error: unknown = await loadConfig(nodeHost, tempVault(files), flags).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error).toMatchObject({ exitCode: 2 });
  return (error as UserError).diagnostics;
}

test.each<Record<string, string>>([
  {},
  { "coldframe.yaml": "" },
  { "coldframe.yml": "# none\nexclude:\nnav:\nbaseUrl: ''\npublish:" },
])("has the defaults with %j", async (files) => {
  const root = tempVault(files);
  const loaded = await loadConfig(nodeHost, root, {});
  expect(loaded).toMatchObject({ publishIsSet: false, folder: join(root, ".coldframe") });
  expect(loaded.config).toMatchObject({
    ...{ title: basename(root), language: "en", publish: "all", html: "safe", exclude: [], include: [] },
    ...{ properties: [], nav: { sort: "name", reverse: false }, math: {}, images: { optimize: true } },
  });
});

test("reads values as people type them", async () => {
  const text =
    "title: 1984\nbaseUrl: https://Me.example/garden\ninclude: Papers\nexclude: [2023, 01]\nnav: {reverse: yes}";
  expect((await loadConfig(nodeHost, tempVault({ "coldframe.yaml": text }), {})).config).toMatchObject({
    title: "1984",
    baseUrl: "https://me.example/garden/",
    include: ["Papers"],
    exclude: ["2023", "01"],
    nav: { sort: "name", reverse: true },
  });
});

test("a flag beats the file", async () => {
  const root = tempVault({ "coldframe.yaml": "baseUrl: https://a.example" });
  expect((await loadConfig(nodeHost, root, { baseUrl: "http://b.example" })).config.baseUrl).toBe("http://b.example/");
  expect((await loadConfig(nodeHost, root, { baseUrl: "" })).config.baseUrl).toBeUndefined();
});

test("the vault's own exclude and publish: marked bind another config file", async () => {
  const root = tempVault({
    "vault/coldframe.yaml": "title: Own\npublish: marked\nexclude: [Diary]\ninclude: [a.pdf]",
    "other.yaml": "publish: all\nexclude: [Work]",
  });
  const loaded = await loadConfig(nodeHost, join(root, "vault"), { config: join(root, "other.yaml") });
  expect(loaded).toMatchObject({
    config: { title: "vault", publish: "marked", exclude: ["Work", "Diary"], include: [] },
    folder: join(root, ".coldframe"),
    localFiles: [join(root, "other.yaml"), join(root, "vault/coldframe.yaml")],
  });
  expect(loaded.lineOf("exclude", 0)).toEqual({ file: "../other.yaml", line: 2 });
  expect(loaded.lineOf("exclude", 1)).toEqual({ file: "coldframe.yaml", line: 3 });
});

test("reports all problems together, each with its line", async () => {
  const found = await errors({ "coldframe.yaml": "exlude: [a]\nnav:\n  revers: true\npublish: true\nsort: name" });
  expect(found.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual([
    'coldframe.yaml:1 There is no setting "exlude". Did you mean "exclude"?',
    'coldframe.yaml:3 There is no setting "nav.revers". Did you mean "reverse", indented under "nav:"?',
    'coldframe.yaml:4 The setting "publish" must be "all" or "marked".',
    'coldframe.yaml:5 There is no setting "sort". Write it as "sort", indented under "nav:".',
  ]);
});

test.each([
  ...["exclude: [a]\nexclude: [b]", "exclude:\n- *.md", "exclude:\n- #Diary", "exclude: [!Inbox]", "exclude: {a: b}"],
  ...["exclude:[a]", "title: a\n---\nexclude: [b]", "- a", "nav: name", "baseUrl: me.example", "language: in English"],
  ...["__proto__: {a: b}", "constructor: 1", "zzzzzz: 1"],
])("rejects %j", async (text) => {
  expect(await errors({ "coldframe.yaml": text })).toMatchObject([
    { file: "coldframe.yaml", line: expect.any(Number) },
  ]);
});

test.each([
  ...["coldframe.yaml.txt", "coldframe.yaml.md", "Coldframe.yaml", ".coldframe.yml", "coldframe.json", "coldfram.yaml"],
  ...["coldframe.ymal", "coldframe (1).yaml", "coldframe.config.yaml", ".coldframe/config.yaml", "coldframe.yaml.bak"],
])("rejects the name %j", async (file) => {
  expect(await errors({ [file]: "" })).toMatchObject([{ code: "config-name", file }]);
});

test("accepts notes, pictures, backups and other configs named after the program", async () => {
  const names = [
    "Coldframe.md",
    "coldframe.png",
    "coldframe.xml",
    "coldframe.work.yaml",
    "coldframe.yaml~",
    "coldframe.yaml",
  ];
  const root = tempVault(Object.fromEntries(names.map((name) => [name, ""])));
  expect((await loadConfig(nodeHost, root, {})).file).toBe(join(root, "coldframe.yaml"));
});

test("rejects two config files, a missing one and a bad flag", async () => {
  expect(await errors({ "coldframe.yaml": "", "coldframe.yml": "" })).toMatchObject([{ code: "config-name" }]);
  expect(await errors({}, { config: join(tempVault(), "none.yaml") })).toMatchObject([{ code: "config-unreadable" }]);
  expect(await errors({}, { baseUrl: "https://me:secret@a.example" })).toMatchObject([{ code: "config-value" }]);
});

test("suggests a name only if it is near", () => {
  expect(["TITEL", "colour"].map((name) => nearestName(name, ["home", "title"]))).toEqual(["title", undefined]);
});

test("the vault's own secrets bind under --config, but not its audience", async () => {
  const root = tempVault({
    "coldframe.yaml": "secrets:\n  audience: [masters]\n  tags: [gm]\n  headings:\n    - GM notes\n    - Plots",
    "other.yaml": "secrets:\n  headings: [Spoilers]",
  });
  const { config, lineOf } = await loadConfig(nodeHost, root, { config: join(root, "other.yaml") });
  expect(config.secrets).toEqual({
    callouts: [],
    headings: ["Spoilers", "GM notes", "Plots"],
    tags: ["gm"],
    audience: [],
  });
  expect(lineOf("secrets", "headings", 0)).toEqual({ file: "other.yaml", line: 2 });
  expect(lineOf("secrets", "headings", 2)).toEqual({ file: "coldframe.yaml", line: 6 });
  expect(lineOf("secrets", "tags", 0)).toEqual({ file: "coldframe.yaml", line: 3 });
});
