import { describe, expect, test } from "vitest";
import { readNote, readPassword, readWhole } from "../../../src/vault/note.ts";
import { readKnownProperties } from "../../../src/vault/properties/known.ts";
import { withoutComments } from "../../../src/vault/properties/comments.ts";
import { addressesOf, filesHolding } from "../../support/html.ts";
import { buildVault } from "../../support/vault.ts";

const read = (text: string) => readNote(Buffer.from(text));
const yaml = (lines: string) => `---\n${lines}\n---\n`;
const RESTRICTIONS = [
  ...["publish: false", "dg-publish: false", "published: false", "draft: true", "private: true"],
  ...["unlisted: true", "embedOnly: true", "password: plugh", "audience: [kin]"],
];

describe("every single typo", () => {
  const ADDED = [..."x1 \t\n-:#&*!|>\"'[{,.`\u00a0"];
  const ABOVE = ["", "x", "# Title", "%% to do %%", "<!-- lint -->", "<<<<<<< HEAD", "Some words.", "---", "a: 1"];

  function slipsOf(block: string) {
    const slips = ABOVE.map((line) => `${line}\n${block}`);
    for (let at = 0; at < block.length; at++) {
      const [before, after] = [block.slice(0, at), block.slice(at)];
      slips.push(before + after.slice(1), before + (after[1] ?? "") + after[0] + after.slice(2));
      slips.push(...ADDED.map((character) => before + character + after));
    }
    return slips;
  }

  const EXCEPTIONS = [
    // "#" starts a YAML comment, which is how people switch a key off on purpose.
    /^#[\w-]+: /m,
    /^[\w-]+: #(?:true|false)$/m,
    // "&" makes the word a YAML anchor. The value is then empty, in Obsidian too, and an empty value is absent.
    /^[\w-]+: &(?:true|false)$/m,
  ];

  test("keeps a restricted note out of the site", { timeout: 120_000 }, async () => {
    const blocks = RESTRICTIONS.flatMap((line) => [yaml(line), yaml(`a: b\n${line}\nc: d`)]);
    const notes = [...new Set(blocks.flatMap(slipsOf))]
      .filter((block) => !EXCEPTIONS.some((exception) => exception.test(block)))
      .map((block) => `${block}xyzzy\n`)
      // Where these three keys are still read, the note is meant to go out, in its own way.
      .filter((text) => {
        const { password, unlisted, embedOnly } = read(text).privacy;
        return !password && !unlisted && !embedOnly;
      });
    const site = await buildVault({
      "Home.md": "Hello.",
      ...Object.fromEntries(notes.map((text, index) => [`n${index}.md`, text])),
    });
    expect(notes.length).toBeGreaterThan(5000);
    expect(addressesOf(site).flatMap((address) => notes[Number(/^\/n(\d+)/.exec(address)?.[1])] ?? [])).toEqual([]);
    expect([...filesHolding(site, "xyzzy"), ...filesHolding(site, "plugh")]).toEqual([]);
    expect(notes.filter((text) => JSON.stringify(read(text).problems).includes("plugh"))).toEqual([]);
  });
});

describe("an attempt to restrict a note", () => {
  test.each([
    [`# Title\n\n${yaml("password: plugh")}`, 4, "password: …"],
    [`Text\n\n${yaml("draft: true")}`, 4, "draft: true"],
    [`%% a\nb %%\n${yaml("audience:\n  - kin")}`, 4, "audience: […]"],
    [`${"\n".repeat(12)}${yaml("draft: true")}`, 14, "draft: true"],
    ["publish: false\n---\n", 1, "publish: false"],
    [yaml("tags:\n  publish: false"), 2, "publish: false"],
    [yaml("tags:\n- a\n- unlisted: true"), 2, "unlisted: true"],
    [yaml('tags: ["private: true"]'), 2, "private: true"],
    [yaml("a: 1\npasword: plugh"), 3, "password: …"],
    [yaml("embed_only: yes"), 2, "embedOnly: true"],
    [yaml("pubish: flase"), 2, "publish: false"],
    ["Text\npublish:: false", 2, "publish: false"],
    ["Text [publish:: false] more", 1, "publish: false"],
    ["- a\n\n    - [ ] **Password**:: plugh", 3, "password: …"],
    ["```\na\n```\n%% draft:: true %%", 4, "draft: true"],
    [`${yaml("publish: true")}> publish:: no`, 4, "publish: false"],
  ])("in %j makes it private, and names the line and the spelling", (text, line, spelling) => {
    const { privacy, problems } = read(text);
    expect(privacy.unreadable).toBeDefined();
    expect(problems).toMatchObject([{ line, message: expect.stringContaining(`"${spelling}"`) }]);
    expect(JSON.stringify([privacy, problems])).not.toContain("plugh");
  });

  test.each(["0", "off", "[false]", "flase", "false %% for now %%"])("published: %s makes it private", (value) => {
    expect(read(yaml(`published: ${value}`)).problems).toMatchObject([{ code: "privacy-value", line: 2 }]);
  });

  test.each([
    ...["publisher: Seed Press", "drafted: true", "craft: true", "drafts: 3", "pubish: true"].map(yaml),
    ...["publish: true\npubish: false", "book:\n  published: 2021", 'aliases: ["Password: a history"]'].map(yaml),
    `Start so:\n\n\`\`\`yaml\n${yaml("publish: false")}\`\`\``,
    "Start so:\n\n    ---\n    publish: false\n    ---",
    "Start so:\n> ---\n> publish: false\n> ---",
    `${"Line\n".repeat(10)}${yaml("publish: false")}`,
    `# Title\n${yaml("publish: true\npublished: 2021")}`,
    "# Talk\n\n---\n\nAudience: beginners",
    "Audience: beginners",
    "Write `publish:: false` or `[draft:: true]`, or write publish:: false.",
    "> ~~~\n> password:: plugh\n> ~~~\n\npublished:: 2021\npassword::",
  ])("is not seen in %j", (text) => {
    expect(read(text).privacy.unreadable).toBeUndefined();
    expect(read(text).problems).toEqual([]);
  });

  test("in the defaults stops the build", async () => {
    const files = { "coldframe.yaml": "defaults:\n  Diary: { pubish: false }", "Diary/A.md": "xyzzy" };
    await expect(buildVault(files)).rejects.toThrow(/publish: false/);
  });
});

describe("privacy keys in a canvas or a base", () => {
  const canvas = (frontmatter: object) =>
    JSON.stringify({
      nodes: [{ id: "a", type: "text", text: "xyzzy", x: 0, y: 0, width: 99, height: 99 }],
      metadata: { frontmatter },
    });

  test("keep it back or seal it", async () => {
    const site = await buildVault({
      "Home.md": "![[List.base]] ![[Locked list.base]]",
      "Flag.canvas": canvas({ publish: false }),
      "Slip.canvas": canvas({ pubish: false }),
      "Kin.canvas": canvas({ audience: ["kin"] }),
      "Locked.canvas": canvas({ password: "plugh plugh plugh" }),
      "Broken.canvas": canvas({ draft: true }).slice(0, -1),
      "List.base": "publish: false\nviews:\n  - type: table\n    name: xyzzy",
      "Locked list.base": "password: plugh plugh plugh\nviews:\n  - type: table\n    name: xyzzy",
    });
    expect(addressesOf(site).filter((address) => /flag|slip|kin|broken|locked\//.test(address))).toEqual(["/locked/"]);
    expect([...filesHolding(site, "xyzzy"), ...filesHolding(site, "plugh")]).toEqual([]);
  });

  test("mark a canvas, but no base", async () => {
    const site = await buildVault({
      "coldframe.yaml": "publish: marked",
      "Home.md": yaml("publish: true"),
      "Map.canvas": canvas({ publish: true }),
      "Other.canvas": canvas({}),
      "List.base": "publish: true\nviews: []",
    });
    expect(addressesOf(site).filter((address) => /map|other|list/.test(address))).toEqual(["/map/"]);
  });

  test("are read as in a note", () => {
    const bytes = Buffer.from(canvas({ unlisted: true, embedOnly: true, Password: "a %%b%%" }));
    expect(readWhole(bytes).privacy).toMatchObject({ unlisted: true, embedOnly: true, password: true });
    expect(readPassword(bytes)).toBe("a %%b%%");
    expect(readWhole(Buffer.from("formulas:\n  draft: true")).problems).toEqual([]);
  });
});

describe("comments in properties", () => {
  test("never become data", () => {
    const note = read(yaml('a %%xyzzy%%: [{"b<!--xyzzy-->": "c%%xyzzy"}]\n"%%xyzzy%%": 1\naudience: kin %%xyzzy%%'));
    expect(JSON.stringify(note)).not.toContain("xyzzy");
    expect(note.properties[0]).toMatchObject({ key: "a", value: [{ b: "c" }] });
  });

  test.each([
    ["https://example.com/a%%20b %%xyzzy%%", "https://example.com/a%%20b "],
    ["[a](https://example.com/100%%) b", "[a](https://example.com/100%%) b"],
    ["https://example.com/a%%xyzzy%% b", "https://example.com/a b"],
    ["https://example.com/a%%bad xyzzy%%", "https://example.com/a"],
  ])("%j reads %j", (text, shown) => expect(withoutComments(text)).toBe(shown));

  test("are stripped from the defaults", async () => {
    const config = 'properties: [soil]\ndefaults:\n  /: { soil: "loam %%xyzzy%%" }';
    const site = await buildVault({ "coldframe.yaml": config, "Bed.md": "" });
    expect(site.read("bed/")).toContain("loam");
    expect(filesHolding(site, "xyzzy")).toEqual([]);
  });
});

test("a labelled link in tags, aliases or cssclasses counts as its label", async () => {
  const text = yaml('tags: ["[[xyzzy|kin]]"]\naliases: "[[a/xyzzy, b|Pals]]"\ncssclasses: "[wide](xyzzy.md)"');
  const { known } = readKnownProperties(read(text).properties);
  expect(known).toMatchObject({ tags: ["kin"], aliases: ["Pals"], cssclasses: ["wide"] });
  const site = await buildVault({ "Log.md": text, "xyzzy.md": yaml("publish: false") });
  expect(filesHolding(site, "xyzzy")).toEqual([]);
});
