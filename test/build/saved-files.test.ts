import { expect, test } from "vitest";
import { parseDate } from "../../src/vault/properties/dates.ts";
import { buildVault, PNG, readTree, type Files } from "../support/vault.ts";

const TEXTS = {
  "coldframe.yaml": "title: Café\nexclude:\n  - Privé\n",
  "Kale.md": "---\ntags: [été]\n---\nCrème “brûlée”\nagain [[Map.canvas]] ![[List.base]]\n",
  "Hidden.md": "---\npublish: false\n---\nxyzzy\n",
  "Privé/Diary.md": "xyzzy\n",
  "Map.canvas": '{"nodes":[\n{"id":"a","type":"text","text":"Pâté","x":0,"y":0,"width":99,"height":99}]}\n',
  "List.base": "views:\n  - type: table\n    name: Entrée\n",
};
const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (letter) => letter.codePointAt(0)!).buffer);
const textOf = (out: string) => Buffer.concat([...readTree(out).values()]).toString();
const pathsOf = (out: string) => [...readTree(out).keys()].filter((path) => !path.startsWith("_coldframe/"));

test.each<[string, (text: string) => Files[string]]>([
  ["a mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16 and CR", (text) => Buffer.from(text.replaceAll("\n", "\r"), "utf16le")],
  ["UTF-32 without a mark", utf32],
  ["Windows-1252", (text) => Buffer.from(text.replace("“", "\x93").replace("”", "\x94"), "latin1")],
])("files saved with %s give the same site", async (_, save) => {
  const clean = await buildVault(TEXTS);
  const saved = await buildVault(Object.fromEntries(Object.entries(TEXTS).map(([path, text]) => [path, save(text)])));
  expect(saved.report.diagnostics).toEqual([]);
  expect(pathsOf(saved.out)).toEqual(pathsOf(clean.out));
  for (const page of ["kale/", "map/", "list/"]) expect(saved.read(page)).toBe(clean.read(page));
});

test.each([
  ["Windows-1251", "\xcf\xf0\xe8\xe2\xe5\xf2"],
  ["GBK", "\xd6\xd0\xce\xc4\xb1\xca\xbc\xc7"],
  ["Shift JIS", "\x82\xb1\x82\xf1\x82\xc9\x82\xbf"],
  ["Windows-1250", "by\xb3o"],
])("a note in %s gets a warning", async (_, bytes) => {
  const { report } = await buildVault({ "Old.md": Buffer.from(`plain\n${bytes}`, "latin1") });
  expect(report.diagnostics).toMatchObject([{ severity: "warning", code: "encoding", file: "Old.md", line: 2 }]);
});

test("a base in an old code page gets a warning, and a config stops the build", async () => {
  const gbk = (lead: string) => Buffer.from(`${lead} \xd6\xd0\xce\xc4\xb1\xca\xbc\xc7\n`, "latin1");
  const { report } = await buildVault({
    "A.md": "[[Old.base]]",
    "Old.base": gbk("views:\n  - type: table\n    name:"),
  });
  expect(report.diagnostics).toMatchObject([{ code: "encoding", file: "Old.base", line: 3 }]);
  await expect(buildVault({ "A.md": "", "coldframe.yaml": gbk("exclude:\n  -") })).rejects.toThrow("save it as UTF-8");
});

test("a data file in an old code page gets a warning", async () => {
  const csv = Buffer.from("name\n\xcf\xf0\xe8\xe2\xe5\xf2\n", "latin1");
  const { report } = await buildVault({ "A.md": "", ".coldframe/data/words.csv": csv });
  expect(report.diagnostics).toMatchObject([{ code: "encoding", file: ".coldframe/data/words.csv", line: 2 }]);
});

test("extensions count in any letter case", async () => {
  const site = await buildVault({
    "Kale.MD": "[[map.canvas]] ![[list.base]]",
    "Map.CANVAS": TEXTS["Map.canvas"],
    "List.Base": TEXTS["List.base"],
  });
  expect(site.report.diagnostics).toEqual([]);
  expect(site.read("map/")).toContain("Pâté");
  expect(site.read("kale/")).toContain("bases-view");
});

test.each(["2025. 3. 14.", "14. 3. 2025", "14.03.2025", "3/14/2025", "14 March 2025"])("%s is a date", (typed) => {
  expect(parseDate(typed)?.day).toBe("2025-03-14");
});

test("names that Windows reserves get a hash, and links follow", async () => {
  const site = await buildVault({
    "Con.md": "![[aux.png]] #prn",
    "aux.png": PNG,
    "NUL/Console.md": "[[Con]]",
    "Port.md": "---\npermalink: com1/Lpt2.html\n---\n",
  });
  const paths = pathsOf(site.out).map((path) => path.replace(/-[\da-f]{8}\b/g, "-#"));
  expect(paths).toEqual(
    expect.arrayContaining([
      "con-#/index.html",
      "aux-#.png",
      "nul-#/console/index.html",
      "com1-#/Lpt2-#.html",
      "tags/prn-#/index.html",
    ]),
  );
  expect(site.read(pathsOf(site.out).find((path) => path.includes("console"))!)).toMatch(/href="[./]*con-\w{8}\/"/);
});

test("over-long names and paths are shortened", async () => {
  const site = await buildVault({
    [`${`${"&".repeat(45)}/`.repeat(8)}Deep.md`]: "buried",
    [`a.${"&".repeat(100)}`]: "odd",
    "coldframe.yaml": "include: ['a.*']",
  });
  expect(textOf(site.out)).toContain("buried");
  expect(pathsOf(site.out).filter((path) => path.startsWith("a-and"))).toHaveLength(1);
  expect(Math.max(...pathsOf(site.out).map((path) => path.length))).toBeLessThan(850);
});

test("backslashes separate folders, and a drive letter gets a warning", async () => {
  const site = await buildVault({
    "coldframe.yaml": "exclude:\n  - Work\\Pay\\*\n  - C:\\Vault\\Journal\\*\n",
    "Work/Pay/May.md": "xyzzy",
    "Work/Leek.md": "tall",
    "Kale.md": "[[Work\\Leek]]\n![](C:\\Pictures\\leaf.png)",
  });
  expect(site.report.diagnostics).toMatchObject([
    { code: "unresolved-link", file: "Kale.md", line: 2 },
    { code: "exclude-unmatched", line: 3, message: expect.stringContaining("from the top of the vault") },
  ]);
  expect(textOf(site.out)).not.toMatch(/xyzzy/);
});

test("a note that iCloud has taken away gets a warning, and its links find no namesake", async () => {
  const site = await buildVault({
    "coldframe.yaml": "exclude: [Journal]",
    "Journal/.May.md.icloud": "bplist00",
    ".Leek.md.icloud": "bplist00",
    "Old/Leek.md": "namesake",
    "Kale.md": "![[Leek]]",
  });
  const warnings = site.report.diagnostics.filter(({ severity }) => severity === "warning");
  expect(warnings).toMatchObject([{ code: "not-downloaded", file: "Leek.md" }]);
  expect(site.read("kale/")).not.toContain("namesake");
  site.write({ "Leek.md": "downloaded" });
  expect((await site.build()).diagnostics).toEqual([]);
  expect(site.read("kale/")).toContain("downloaded");
});

test.each([".coldframe.yaml.icloud", ".obsidian/.templates.json.icloud"])("%s stops the build", async (path) => {
  await expect(buildVault({ [path]: "bplist00", "Kale.md": "" })).rejects.toMatchObject({ exitCode: 2 });
});

test.each(["", "\nxyzzy"])("a note that starts with zeros stays private", async (rest) => {
  const site = await buildVault({ "Kale.md": "", "Leek.md": "\0".repeat(30) + rest });
  expect(site.report.diagnostics).toMatchObject([{ severity: "warning", code: "damaged-file", file: "Leek.md" }]);
  expect(pathsOf(site.out)).not.toContain("leek/index.html");
});

test("a sync conflict's copy is as private as its original", async () => {
  const site = await buildVault({
    "coldframe.yaml": "exclude: [Diary.md, Journal]",
    "Diary.md": "xyzzy",
    "Diary (conflicted copy 2025-01-02 101500).md": "xyzzy",
    "Diary.sync-conflict-20250102-101500-ABCDEF1.md": "xyzzy",
    "Diary 2.md": "unsure",
    "Journal/May.md": "xyzzy",
    "Journal (Selective Sync Conflict)/May.md": "xyzzy",
    "Pay.md": "---\npublish: false\n---\n",
    "Pay (Laptop's conflicted copy 2025-01-02).md": "xyzzy",
    "Kale.md": "new",
    "Kale (conflicted copy).md": "old",
    "War (a conflict).md": "history",
  });
  expect(textOf(site.out)).not.toMatch(/xyzzy/);
  expect(site.report.diagnostics.map(({ severity, file }) => `${severity} ${file}`)).toEqual([
    "notice Diary 2.md",
    "warning Kale (conflicted copy).md",
    "warning Pay (Laptop's conflicted copy 2025-01-02).md",
  ]);
});
