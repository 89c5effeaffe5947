import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startCommand } from "../support/command.ts";
import { DiskVault, PNG, readTree, scratchFolder, textsOf } from "../support/vault.ts";

const FILES = {
  "Kale.md": "[[Leek]] [[plan.pdf]] ![[leaf.png]]",
  "Leek.md": "tall",
  "Papers/2024/plan.pdf": "first",
  "leaf.png": PNG,
};

/** With empty folders. */
const contentOf = (folder: string) => ({
  names: readdirSync(folder, { recursive: true }).sort(),
  files: textsOf(folder),
});

async function expectAsClean(site: DiskVault) {
  const out = scratchFolder();
  await site.build({ out, cacheDir: scratchFolder() });
  expect(contentOf(site.out)).toEqual(contentOf(out));
}

/** Builds in a process where `fault` runs in place of each call of `fs[name]` on a matching path. */
function buildWithFault(site: DiskVault, name: string, path: RegExp, fault: string, ...flags: string[]) {
  const preload = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    const real = fs.${name};
    fs.${name} = (...args) => { if (!${path}.test(args[0])) return real(...args); ${fault} };
    syncBuiltinESMExports();`;
  return startCommand(site, ["build", "--json", ...flags], preload).ended;
}
const THEN_KILL = `real(...args); process.kill(process.pid, "SIGKILL")`;
const fail = (code: string, syscall: string) =>
  `throw Object.assign(new Error(), ${JSON.stringify({ code, syscall })})`;

test.each([
  ["Leek.md", "reading"],
  ["Papers/2024/plan.pdf", "reading"],
  ["Papers/2024/plan.pdf", "writing"],
  ["leaf.png", "reading"],
  ["leaf.png", "writing"],
])("%s may go while the build is %s", async (path, moment) => {
  const site = new DiskVault(FILES);
  const report = await site.build({
    onProgress: (stage) => stage === moment && rmSync(join(site.vault, path), { force: true }),
  });
  expect(report.written).toBeGreaterThan(10);
  expect(site.read("kale/")).toContain("Leek");
  if (path.endsWith(".md")) await site.build();
  await expectAsClean(site);
});

test("an attachment that changes during its copy is copied again", async () => {
  const site = new DiskVault(FILES);
  const edit = `real(...args); if (!globalThis.edited) fs.appendFileSync(args[0], globalThis.edited = " and second")`;
  expect((await buildWithFault(site, "copyFileSync", /plan\.pdf$/, edit)).status).toBe(0);
  expect(site.read("papers/2024/plan.pdf")).toBe("first and second");
});

test("an attachment that never rests gets a warning, and leaves nothing stale", async () => {
  const site = new DiskVault(FILES);
  const { diagnostics } = await site.build({
    onProgress: (stage) => stage === "writing" && appendFileSync(join(site.vault, "Papers/2024/plan.pdf"), "."),
  });
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "changed", file: "Papers/2024/plan.pdf" }]);
  site.write(FILES);
  expect((await site.build()).diagnostics).toEqual([]);
  await expectAsClean(site);
});

test.each([
  ["an attachment's folder is made", "mkdirSync", /papers.2024$/],
  ["an attachment is copied", "copyFileSync", /plan\.pdf$/],
  ["a file of the cache is begun", "openSync", /\.tmp$/],
])("a kill just after %s leaves no trace", async (_, name, path) => {
  const site = new DiskVault(FILES);
  const vault = contentOf(site.vault);
  expect((await buildWithFault(site, name, path, THEN_KILL)).status).not.toBe(0);
  expect(contentOf(site.vault)).toEqual(vault);
  site.remove("Papers");
  await site.build();
  await expectAsClean(site);
  expect([...readTree(site.cacheDir).keys()].filter((file) => file.endsWith(".tmp"))).toEqual([]);
});

test("a kill while another thread writes leaves no trace", async () => {
  const notes = Object.fromEntries(Array.from({ length: 260 }, (_, n) => [`Beds/${n}.md`, "kale"]));
  const site = new DiskVault({ ...FILES, ...notes });
  const killAtFirstBatch = `import { Worker } from "node:worker_threads";
    const { emit } = Worker.prototype;
    Worker.prototype.emit = function (event, answer) {
      if (answer?.written) process.kill(process.pid, "SIGKILL");
      return emit.apply(this, arguments);
    };`;
  expect((await startCommand(site, ["build"], killAtFirstBatch).ended).status).not.toBe(0);
  expect(readTree(site.out).size).toBeGreaterThan(250);
  site.remove("Beds");
  await site.build();
  await expectAsClean(site);
});

test("a kill during removal leaves no empty folder but the user's own", async () => {
  const site = new DiskVault(FILES);
  await site.build();
  mkdirSync(join(site.out, "mine"));
  site.remove("Papers");
  expect((await buildWithFault(site, "unlinkSync", /plan\.pdf$/, THEN_KILL)).status).not.toBe(0);
  await site.build();
  expect(["mine", "papers"].map((name) => existsSync(join(site.out, name)))).toEqual([true, false]);
});

test("a killed build's lock goes even if nothing has changed", async () => {
  const site = new DiskVault(FILES);
  await startCommand(site, ["build"]).ended;
  const before = contentOf(site.out);
  expect((await buildWithFault(site, "writeFileSync", /-lock$/, THEN_KILL, "--clean")).status).not.toBe(0);
  await startCommand(site, ["build"]).ended;
  expect(contentOf(site.out)).toEqual(before);
});

test("a full disk is named, and leaves no half page", async () => {
  const site = new DiskVault(FILES);
  const half = `real(args[0], "<!doc"); ${fail("ENOSPC", "write")}`;
  const { status, stdout } = await buildWithFault(site, "writeFileSync", /leek.index\.html$/, half);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).diagnostics[0].message).toMatch(/leek.index\.html.*The disk is full/);
  expect(existsSync(join(site.out, "leek/index.html"))).toBe(false);
  await site.build();
  await expectAsClean(site);
});

test("an unreadable note is left out with a warning, until it can be read", async () => {
  const site = new DiskVault(FILES);
  const { status, stdout } = await buildWithFault(site, "readFileSync", /Leek\.md$/, fail("EACCES", "open"));
  expect(status).toBe(0);
  expect(JSON.parse(stdout).diagnostics).toContainEqual(
    expect.objectContaining({ severity: "warning", code: "unreadable-file", file: "Leek.md" }),
  );
  await startCommand(site, ["build"]).ended;
  expect(site.read("leek/")).toContain("tall");
});

test.each<[string, (text: string) => string]>([
  ["emptied", () => ""],
  ["cut at a line's end", (text) => text.split("\n").slice(0, 3).join("\n") + "\n"],
  ["added to", (text) => `${text}<<<<<<< HEAD\n`],
])("a note made private goes although the record was %s", async (_, damage) => {
  const site = new DiskVault(FILES);
  await site.build();
  const record = join(site.out, ".coldframe-files");
  writeFileSync(record, damage(readFileSync(record, "utf8")));
  writeFileSync(join(site.out, "CNAME"), "example.com");
  site.write({ "Leek.md": "---\npublish: false\n---\n" });
  await site.build();
  expect(site.read("CNAME")).toBe("example.com");
  rmSync(join(site.out, "CNAME"));
  await expectAsClean(site);
});

test("the warning about a lost record stays for as long as an old page does", async () => {
  const site = new DiskVault({ "Kale.md": "frost", "Diary.md": "xyzzy" });
  await site.build();
  rmSync(join(site.out, ".coldframe-files"));
  rmSync(site.cacheDir, { recursive: true });
  site.write({ "Diary.md": "---\npublish: false\n---\nxyzzy" });
  for (let build = 0; build < 3; build++)
    expect((await site.build()).diagnostics).toMatchObject([{ code: "lost-record" }]);
  site.write({ "Diary.md": "xyzzy" });
  expect((await site.build()).diagnostics).toEqual([]);
  await expectAsClean(site);
});

test("a note that is made private leaves the cache, whatever the settings were before", async () => {
  const site = new DiskVault({ "Kale.md": "frost", "Diary.md": "xyzzy #plugh" });
  await site.build();
  site.write({ "coldframe.yaml": "secrets: { headings: [Notes] }" });
  await site.build();
  site.write({ "Diary.md": "---\npublish: false\n---\nxyzzy #plugh" });
  await site.build();
  expect(Object.values(textsOf(site.cacheDir)).join()).not.toMatch(/xyzzy|plugh/);
  site.write({ "Kale.md": "mulch [[Diary]]" });
  await site.build();
  await expectAsClean(site);
});

test("with the record and the cache both lost, one warning says that old pages may remain", async () => {
  const site = new DiskVault(FILES);
  await site.build();
  writeFileSync(join(site.out, ".coldframe-files"), "\0\0\0");
  rmSync(site.cacheDir, { recursive: true });
  expect((await site.build()).diagnostics).toMatchObject([{ severity: "warning", code: "lost-record" }]);
  expect((await site.build()).diagnostics).toEqual([]);
});
