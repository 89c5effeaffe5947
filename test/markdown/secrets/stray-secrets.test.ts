import { describe, expect, it } from "vitest";
import { readNote } from "../../../src/vault/note.ts";
import { compile } from "../helpers.ts";
import { filesHolding } from "../../support/html.ts";
import { buildVault, textsOf } from "../../support/vault.ts";

const CONFIG = "secrets:\n  headings: [GM notes]\n  tags: [private]\n  audience: [masters]\n";
const card = (text: string) =>
  JSON.stringify({ nodes: [{ id: "a", type: "text", text, x: 0, y: 0, width: 200, height: 100 }] });
const numbered = (texts: string[], ending = "md") =>
  Object.fromEntries(texts.map((text, index) => [`n${index}.${ending}`, text]));

describe("a secret tag", () => {
  it("counts in misplaced properties, in a field and in a card's properties", async () => {
    const site = await buildVault({
      "coldframe.yaml": CONFIG,
      ...numbered([
        "\n---\ntags: [a, private]\n---\nxyzzy",
        "# Title\r\n---\r\nTags:\r\n  - a\r\n  - private/health\r\n---\r\nxyzzy",
        "xyzzy\n\ntags:: a, private",
      ]),
      ...numbered(
        ["tags: [a, private]", "tags: #private", "publish: false"].map((line) => card(`---\n${line}\n---\nxyzzy`)),
        "canvas",
      ),
      "Sample.md": "plugh1\n```\n---\ntags: [private]\n---\n```\nWrite `tags:: private`.",
      "Styled.canvas": card("---\ncssclasses: [private]\ntags: [a] # not private\n---\nplugh2"),
    });
    expect(filesHolding(site, "xyzzy")).toEqual([]);
    expect(site.read("sample/")).toContain("plugh1");
    expect(site.read("styled/")).toContain("plugh2");
  });

  const diary = {
    "coldframe.yaml": `${CONFIG}defaults:\n  Diary: { tags: [private] }\n`,
    "Home.md": "Hello.",
    "Diary/May.md": "plugh1",
    "Diary/June.md": "---\ntags: [rain]\n---\nplugh2",
  };

  it("from the defaults binds a note with tags of its own, and keeps its text out of the cache", async () => {
    const site = await buildVault(diary);
    expect(filesHolding(site, "plugh")).toEqual([]);
    expect(Object.values(textsOf(site.cacheDir)).join()).not.toContain("plugh");
  });

  it("from the defaults leaves the notes to the audience of secrets", async () => {
    const site = await buildVault(diary, { audience: "masters" });
    expect(site.read("diary/may/")).toContain("plugh1");
    expect(site.read("diary/june/")).toContain("plugh2");
  });
});

it.each(["## 3. GM notes", "## GM notes (do not read)", "<h2>GM notes</h2>\n"])(
  "%j starts a secret section, with a warning",
  async (heading) => {
    const note = `Open\n\n${heading}\nxyzzy\n\n## GM notes on paper\nplugh`;
    const site = await buildVault({ "coldframe.yaml": CONFIG, "Mill.md": note });
    expect(filesHolding(site, "xyzzy")).toEqual([]);
    expect(site.read("mill/")).toContain("plugh");
    expect((await site.build()).diagnostics).toContainEqual(expect.objectContaining({ code: "secret-slip", line: 3 }));
  },
);

describe("names in secrets", () => {
  it.each([
    "secrets:\n  tags: #private\n  headings: ## GM notes",
    "secrets:\n  tags:\n    - #private # mine\n  # - #old\n  headings:\n    - ## GM notes\r\n",
    "secrets:\n  tags: [#wip, #private] # mine, #old\n  headings: [## GM notes]",
    "secrets: { tags: #private, headings: [GM notes] }",
  ])("keep their # in %j", async (config) => {
    const notes = { "A.md": "xyzzy #private", "B.md": "plugh #old\n## GM notes\nxyzzy" };
    const site = await buildVault({ "coldframe.yaml": config, ...notes });
    expect(filesHolding(site, "xyzzy")).toEqual([]);
    expect(site.read("b/")).toContain("plugh");
  });

  it.each(["headings: GM notes, Spoilers", "callouts: gm, dm", "tags: #private #wip"])(
    "are refused without their brackets: %j",
    async (line) => {
      await expect(buildVault({ "coldframe.yaml": `secrets:\n  ${line}`, "A.md": "" })).rejects.toThrow(/as a list/);
    },
  );
});

describe("a restriction in another tool's form", () => {
  it.each([
    ...["isDraft: true", "is_private: yes", "public: false"].map((line) => `---\n${line}\n---\n`),
    '{\n  "title": "A",\n  "draft": true\n}\n',
    '{ "draft": true }\n',
    ';;;\n"published": false\n;;;\n',
    "%%\npublish: false\n%%\n",
    "<!-- draft: true -->\n",
  ])("%j keeps the note private, with a warning", (text) => {
    const { privacy, problems } = readNote(Buffer.from(text));
    expect(privacy.unreadable).toBeDefined();
    expect(problems).toHaveLength(1);
  });

  it.each([
    ...["public: true", "isDraft: false", "public: adults", "publish: true\npublic: false"].map(
      (line) => `---\n${line}\n---\n`,
    ),
    "%% Later, set publish: false %%",
    "%%\naudience: beginners\ndraft: 1\n%%",
    "%% a %%\nWrite\ndraft: true",
    '{ "a": 1 }\nWrite\ndraft: true',
  ])("is not seen in %j", (text) => {
    expect(readNote(Buffer.from(text)).problems).toEqual([]);
  });
});

it("warns of two comments that each hold half a fence", async () => {
  const body = await compile("a\n\n%%\n```js\nxyzzy\n%%\n\nb\n\n%%\n```\n%%\n\nc");
  expect(JSON.stringify(body)).not.toContain("xyzzy");
  expect(body.problems).toMatchObject([{ code: "ambiguous-comment", line: 3 }]);
  expect((await compile("%%\n```mermaid\n%% a\n%% b\n```\n%%\nc")).problems).toEqual([]);
});

it("holds back a note whose secret tag YAML does not read", async () => {
  const lines = [
    "tags: #private",
    "tags:\n  - #private",
    "tags: [#private]",
    "tags:private",
    "tgas: [private]",
    "tags: [private\na: b",
  ];
  const site = await buildVault({
    "coldframe.yaml": CONFIG,
    ...numbered(lines.map((line) => `---\n${line}\n---\nxyzzy`)),
    "Open.md": "---\ntags: [private equity] # not private\n---\nplugh",
  });
  expect(filesHolding(site, "xyzzy")).toEqual([]);
  expect(site.read("open/")).toContain("plugh");
});

it("raises no warning about a name in the secrets of a config above the vault", async () => {
  const site = await buildVault({ "../coldframe.yaml": CONFIG, "Mill.md": "Open\n## GM ntoes\nxyzzy" });
  expect((await site.build()).diagnostics.map(({ code }) => code)).toEqual(["secret-slip"]);
});
