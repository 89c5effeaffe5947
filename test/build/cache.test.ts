import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { buildSite } from "../../src/build/build.ts";
import { buildOnDisk, buildVault, DiskVault, PNG, readTree, TestVault, textsOf } from "../support/vault.ts";

const FILES = { "Kale.md": "frost [[Leek]] [[Gone]] $\\oops$ ![[hen.png]]", "Leek.md": "![[Leek]]", "hen.png": PNG };

async function compiledBy({ host, vault, out, cacheDir }: TestVault, clean = false) {
  return (await buildSite(host, { vault, out, cacheDir, clean })).compiledCount;
}

afterEach(() => void vi.useRealTimers());

test("only what changed is compiled, and with --clean everything", async () => {
  const site = new TestVault(FILES);
  expect(await compiledBy(site)).toBe(2);
  expect(await compiledBy(site)).toBe(0);
  site.write({ "Leek.md": "new" });
  expect(await compiledBy(site)).toBe(1);
  expect(await compiledBy(site, true)).toBe(2);
});

test("a fresh checkout with a restored cache compiles nothing", async () => {
  const first = await buildOnDisk(FILES);
  const checkout = new DiskVault(FILES);
  cpSync(first.cacheDir, checkout.cacheDir, { recursive: true });
  expect(await compiledBy(checkout)).toBe(0);
  expect(textsOf(checkout.out)).toEqual(textsOf(first.out));
});

test("an unchanged rebuild writes nothing and repeats the warnings", async () => {
  const site = await buildOnDisk(FILES);
  const before = statSync(join(site.out, "kale/index.html"));
  expect(site.report.diagnostics.length).toBeGreaterThanOrEqual(2);
  expect(await site.build()).toEqual({ ...site.report, rendered: 0, written: 0 });
  expect(statSync(join(site.out, "kale/index.html"))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
});

test.each([0, 60_000])("an edit of the same length and date counts, %i ms after the last", async (age) => {
  const site = new TestVault({ "Kale.md": "frost ![[a.pdf]]", "a.pdf": "one" });
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + age });
  await site.build();
  site.write({ "Kale.md": "mulch ![[a.pdf]]", "a.pdf": "two" });
  await site.build();
  expect(site.read("/kale/")).toContain("mulch");
  expect(site.read("a.pdf")).toBe("two");
});

test.each<[string, (text: string) => string]>([
  ["altered", (text) => text.replaceAll("frost", "mulch").replaceAll("Leek", "Beet")],
  ["cut short", (text) => text.slice(0, -9)],
  ["emptied", () => ""],
  ["overwritten", () => "\0\xff{"],
  ["of another format", (text) => text.replace(/^coldframe \d+/, "coldframe 999")],
  ["of another version", (text) => text.replace(/^(coldframe \d+) \S+/, "$1 other")],
])("a cache that is %s is rebuilt", async (_, damage) => {
  const site = await buildOnDisk(FILES);
  const before = textsOf(site.out);
  for (const [path, bytes] of readTree(site.cacheDir)) {
    writeFileSync(join(site.cacheDir, path), damage(bytes.toString("latin1")), "latin1");
  }
  expect(await compiledBy(site)).toBe(2);
  expect(textsOf(site.out)).toEqual(before);
  expect(await compiledBy(site)).toBe(0);
});

test("a cache that cannot be written is only a notice", async () => {
  const site = new DiskVault({ "Kale.md": "frost" });
  writeFileSync(site.cacheDir, "a file");
  expect((await site.build()).diagnostics).toMatchObject([{ severity: "notice", code: "cache" }]);
  expect(site.read("/kale/")).toContain("frost");
});

test("a note made private leaves the cache", async () => {
  const site = await buildVault({ "Kale.md": "frost", "Shy.md": "xyzzy" });
  site.write({ "Shy.md": "---\npublish: false\n---\nxyzzy" });
  await site.build();
  expect([...readTree(site.cacheDir)].filter(([, bytes]) => bytes.includes("xyzzy"))).toEqual([]);
});

test("output files that were changed or deleted by hand are restored", async () => {
  const site = await buildOnDisk(FILES);
  const before = textsOf(site.out);
  const page = join(site.out, "kale/index.html");
  const { atime, mtime } = statSync(page);
  writeFileSync(page, readFileSync(page, "utf8").replaceAll("frost", "mulch"));
  utimesSync(page, atime, mtime);
  rmSync(join(site.out, "leek"), { recursive: true });
  rmSync(join(site.out, "hen.png"));
  expect((await site.build()).written).toBe(3);
  expect(textsOf(site.out)).toEqual(before);

  rmSync(site.out, { recursive: true });
  await site.build();
  expect(textsOf(site.out)).toEqual(before);
});

test("a commit changes the dates of a note whose file stays the same", async () => {
  const site = new DiskVault({ "Kale.md": "frost" });
  const git = (words: string[], date = "") =>
    execFileSync("git", ["-c", "user.name=A", "-c", "user.email=a@a.test", "-c", "commit.gpgsign=false", ...words], {
      cwd: site.vault,
      env: { ...process.env, GIT_AUTHOR_DATE: date },
      stdio: "ignore",
    });
  git(["init"]);
  git(["add", "."]);
  git(["commit", "-m", "Sow"], "2020-03-04T12:00:00Z");
  site.write({ "Kale.md": "deep mulch" });
  await site.build();
  expect(site.read("/kale/")).toContain('datetime="2020-03-04');
  expect(site.read("/kale/")).not.toContain("2021-05-06");

  git(["commit", "-am", "Mulch"], "2021-05-06T12:00:00Z");
  expect(await compiledBy(site)).toBe(0);
  expect(site.read("/kale/")).toContain('datetime="2021-05-06');
});
