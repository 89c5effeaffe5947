import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type NoteSource, readNote } from "../../src/vault/note.ts";
import { judgePrivacy } from "../../src/vault/privacy/policy.ts";

const read = (text: string): NoteSource => readNote(Buffer.from(text));
const yaml = (lines: string): string => `---\n${lines}\n---\nbody`;
const values = (text: string): object => Object.fromEntries(read(text).properties.map((p) => [p.key, p.value]));
const rule = (text: string, publish: "all" | "marked" = "all"): string | undefined =>
  judgePrivacy(read(text).privacy, { publish })?.rule;

describe("front matter", () => {
  test("gives each property and the body their lines", () => {
    expect(read("---\n# comment\na: 1\nb:\n  - x\nc: 2024-03-01\n---\nbody")).toMatchObject({
      properties: [
        { key: "a", value: 1, line: 3 },
        { key: "b", value: ["x"], line: 4 },
        { key: "c", value: "2024-03-01", line: 6 },
      ],
      body: "body",
      bodyLine: 8,
      problems: [],
    });
  });

  test.each(["---\n---\nbody", "---\n\n---\nbody", "--- \n# note\n--- \nbody", "---\na: 1\n...\n---\nbody"])(
    "accepts %j",
    (text) => expect(read(text)).toMatchObject({ body: "body", problems: [] }),
  );

  test("leaves a rule at the top in the body", () => {
    expect(read("---\nJust a line.")).toMatchObject({ body: "---\nJust a line.", bodyLine: 1, problems: [] });
  });

  test("reads JSON and TOML", () => {
    expect(values(yaml('{\n\t"tags": ["a"],\n\t"n":1\n}'))).toEqual({ tags: ["a"], n: 1 });
    const toml = "+++\ntitle = 'T'\nday = 2024-03-01\nat = 2024-03-01T23:30:00-05:00\n[extra]\nn = inf\n+++\n";
    expect(values(toml)).toEqual({
      title: "T",
      day: "2024-03-01",
      at: "2024-03-01T23:30:00-05:00",
      extra: { n: "Infinity" },
    });
    expect(read(toml).properties.map(({ line }) => line)).toEqual([2, 3, 4, 5]);
  });

  test.each([
    [yaml("a: 1\nbad:\n- @someone\nb:\n- x"), 3],
    [yaml("  a: 1\n  bad: one: two\n  b: [\n    x\n  ]"), 3],
    [yaml('{\n  "a": 1,\n  "bad": [,\n  "b": ["x"]\n}'), 4],
    ["+++\na = 1\nbad = one\nb = [\n'x'\n]\n+++\n", 3],
  ])("keeps the keys that parse in %j", (text, line) => {
    expect(values(text)).toEqual({ a: 1, b: ["x"] });
    expect(read(text).problems).toMatchObject([{ code: "front-matter", line }]);
    expect(rule(text)).toBeUndefined();
  });

  test("accepts a closing bracket that is not indented, as Obsidian does", () => {
    expect(read(yaml("a: [\n  x,\n]\nb: {\n  c: 1\n}\nd: 1"))).toMatchObject({
      properties: [{ value: ["x"] }, { value: { c: 1 }, line: 5 }, { line: 8 }],
      problems: [],
    });
  });

  test("warns once of prose between the dashes", () => {
    expect(read(yaml("One line.\n\nAnother.")).problems).toMatchObject([{ code: "front-matter", line: 2 }]);
  });

  test("takes the last of a repeated key, with a warning", () => {
    expect(read(yaml("a: 1\na: 2"))).toMatchObject({ properties: [{ value: 2 }], problems: [{ line: 3 }] });
  });

  test("reads unquoted links as text", () => {
    expect(values(yaml('up: [[A, B#C|d]]\nall: [[[A]], [[2024]]]\nlist:\n- [[A]]\ngrid: [["a"]]'))).toEqual({
      up: "[[A, B#C|d]]",
      all: ["[[A]]", "[[2024]]"],
      list: ["[[A]]"],
      grid: [["a"]],
    });
  });

  test("keeps the spelling of numbers that are names or too large", () => {
    const text = yaml("title: 1.10\naliases: [007]\nprice: 1.10\nid: 12345678901234567890\nn: .nan");
    expect(values(text)).toEqual({
      title: "1.10",
      aliases: ["007"],
      price: 1.1,
      id: "12345678901234567890",
      n: ".nan",
    });
  });

  test("treats __proto__ as any other key", () => {
    const [property] = read(yaml("a: {__proto__: {title: x}}")).properties;
    expect(JSON.stringify(property?.value)).toBe('{"__proto__":{"title":"x"}}');
  });

  test("follows aliases, but not a bomb or a circle", () => {
    expect(values(yaml("a: &x [1]\nb: *x"))).toEqual({ a: [1], b: [1] });
    const levels = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n}, `.repeat(9)}]`);
    expect(values(yaml(["k0: &k0 x", ...levels].join("\n")))).toEqual({ k0: "x" });
    expect(values(yaml("a: &x [*x]"))).toEqual({});
  });

  test("returns plain data for any input", () => {
    const parts = ["\n", "\n---\n", "\n+++\n", "  ", ": ", " = ", "- ", "a", "publish", "&a ", "*a", "-0", "<<", "? "];
    const part = fc.constantFrom(...parts, "...", "!!", ...'[]{},"|#%!\t\0');
    const check = fc.property(fc.constantFrom("---", "+++"), fc.array(part, { maxLength: 25 }), (fence, pieces) => {
      const note = read(`${fence}\n${pieces.join("")}\n${fence}\n`);
      expect(JSON.parse(JSON.stringify(note))).toEqual(note);
    });
    fc.assert(check, { seed: 1, numRuns: 2000 });
  });
});

describe("privacy properties", () => {
  test.each([
    ...["publish: false", 'publish: "false"', "Publish: No", "dg-publish: FALSE", "published: no", "draft: yes"],
    ...["PRIVATE: true", "publish: false\npublish: true", "publish: true\nPublish: false", '{"publish":false}'],
    ...["publish: true\ndraft: true", "publish: false\nabout: one: two", "x: &x {draft: true}\n<<: *x"],
    ...["\u200bdraft: true", "a: 1\n...\ndraft: true", "draft: true # for now"],
  ])("%j is private by its flag", (lines) => expect(rule(yaml(lines))).toBe("flag"));

  test.each([
    ...["publish: later", "publish: 1", "draft: [false]", "unlisted: maybe", "Password:", "password: true"],
    ...["audience:", "audience: []", "audience: [a, {b: c}]", "publish:false", "a: 1\npublish:true", "publish:: false"],
    ...["a: 1\n  draft: true", "publish: 'true", "{publish:false}", '{"a": [, "draft": true}', "- draft: true"],
    ...["publish = false", "publish false", "publish:\u00a0false", "publish：false", "a: 1\n\tdraft: true"],
  ])("%j is private with a warning", (lines) => {
    expect(rule(yaml(lines))).toBe("unreadable");
    expect(read(yaml(lines)).problems).not.toEqual([]);
  });

  test.each([
    ["\n\n---\npublish: false\n---\n", 4],
    [" ---\ndraft: true\n---\n", 2],
    ["---\ntitle: x\n\npublish: false\n\nProse.", 4],
    ["---\npublish: false\n--\nProse.", 2],
    ["----\npublish: false\n----\n", 2],
    ["---publish: false\n---\n", 1],
    ["—\npublish: false\n—\n", 2],
    ["\n+++\ndraft = true\n+++\n", 3],
    ["---\na: 1\n---\n\n---\nprivate: true\n---\n", 6],
  ])("%j only just fails to be front matter", (text, line) => {
    expect(read(text).problems).toMatchObject([{ code: "privacy-unreadable", line }]);
    expect(rule(text)).toBe("unreadable");
  });

  test.each([
    ...["publish:", 'draft: ""', 'draft: "false"', "published: 2024-01-01", "unlisted: no"].map(yaml),
    ...[yaml("about: |\n  draft: true"), "\n---\n```cpp\nprivate:\n```\n---"],
    "---\nA rule.\n\nMore prose.\n\nDraft: the first one",
  ])("%j is public", (text) => {
    expect(rule(text)).toBeUndefined();
    expect(read(text).problems).toEqual([]);
  });

  test("only publish and dg-publish mark a note", () => {
    const rules = ["publish: yes", "dg-publish: true", "published: true", "draft: false", "draft: true"];
    expect(rules.map((lines) => rule(yaml(lines), "marked"))).toEqual([
      undefined,
      undefined,
      "unmarked",
      "unmarked",
      "flag",
    ]);
  });

  test.each(["unlisted: true", "password: 1234", "audience: a"])("%j makes no note public", (lines) => {
    expect(rule(yaml(lines), "marked")).toBe(lines.startsWith("audience") ? "audience" : "unmarked");
  });

  test("two audiences leave those named in both", () => {
    expect(read(yaml("audience: a, b\nAudience: [b, c]")).privacy.audience).toEqual(["b"]);
  });

  test.each(["PassWord: xyzzy", "password: *xyzzy", "password:xyzzy", "password:: xyzzy", "{password:xyzzy}"])(
    "the password in %j goes nowhere",
    (lines) => expect(JSON.stringify(read(yaml(lines)))).not.toContain("xyzzy"),
  );

  test.each([yaml("excalidraw-plugin: parsed"), "\n" + yaml("excalidraw-plugin: raw")])("%j is a drawing", (text) => {
    expect(read(text).privacy).toEqual({ drawing: true, marked: false });
  });
});
