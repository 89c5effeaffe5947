import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../src/config/load.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { initVault } from "../../src/publish/init/init.ts";
import { findInstallSource, readSource } from "../../src/publish/init/install-source.ts";
import { run } from "../cli/run.ts";
import { DiskVault, readTree } from "../support/vault.ts";

const PAGES = { githubPages: true, installFrom: "https://example.com/coldframe.git" };
const init = ({ vault, cacheDir }: DiskVault, options = {}, interview?: Parameters<typeof initVault>[1]) =>
  initVault({ vault, cacheDir, ...options }, interview);
const names = (site: DiskVault) => [...readTree(site.vault).keys()];

describe("init", () => {
  it("writes a config that loads with the very words given", async () => {
    const site = new DiskVault({ "index.md": "" });
    const choices = {
      title: 'No: "a" #b \\ \u0085\u2028\nexclude: []',
      publish: "marked",
      exclude: ["*x", "007", "a, b", "[old]", "null"],
    };
    await init(site, choices);
    expect((await loadConfig(nodeHost, site.vault, {})).config).toMatchObject(choices);
  });

  it("leaves publish open unless it was chosen, and warns of a folder that isn't there", async () => {
    const site = new DiskVault({ "Journal/Day.md": "" });
    const { diagnostics } = await init(site, { exclude: ["Jurnal"] });
    expect(diagnostics).toMatchObject([{ code: "exclude-unmatched" }]);
    expect((await loadConfig(nodeHost, site.vault, {})).publishIsSet).toBe(false);
  });

  it("overwrites nothing, and stops where a setting would be dropped", async () => {
    const site = new DiskVault({
      "index.md": "",
      "coldframe.yml": "title: Mine",
      ".github/workflows/coldframe.yaml": "mine",
    });
    const before = readTree(site.vault);
    expect(await init(site, PAGES)).toMatchObject({ config: { created: false }, workflow: { created: false } });
    await expect(init(site, { exclude: ["Journal"] })).rejects.toMatchObject({ exitCode: 2 });
    expect(readTree(site.vault)).toEqual(before);
  });

  it("needs --yes for a workflow where files are private, those just excluded too", () => {
    const site = new DiskVault({ "index.md": "", "Journal/Day.md": "" });
    const words = ["init", site.vault, "--exclude", "Journal", "--github-pages", "--install-from", PAGES.installFrom];
    expect(run(site, words)).toMatchObject({ status: 2, stderr: expect.stringMatching(/anyone can read.*--yes/) });
    expect(names(site)).toEqual(["Journal/Day.md", "index.md"]);
    expect(run(site, [...words, "--yes"])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("anyone can read"),
    });
    expect(names(site)).toEqual([".github/workflows/coldframe.yml", "Journal/Day.md", "coldframe.yaml", "index.md"]);
  });

  it("asks about a note with a password too, and writes no workflow after a no", async () => {
    const site = new DiskVault({ "index.md": "", "Locked.md": "---\npassword: open sesame\n---" });
    const asked: string[] = [];
    await init(site, PAGES, {
      choices: async (_, defaults) => defaults,
      source: () => expect.unreachable(),
      acceptsExposure: async (files) => (asked.push(...files), false),
    });
    expect(asked).toEqual(["Locked.md"]);
    expect(names(site)).toEqual(["Locked.md", "coldframe.yaml", "index.md"]);
  });
});

describe("where the workflow gets Coldframe", () => {
  it.each([
    ["https://me:token@example.com/a/coldframe.git#v1", "git+https://example.com/a/coldframe.git#v1"],
    ["git@example.com:a/coldframe.git", "git+https://example.com/a/coldframe.git"],
    ["git+ssh://git@example.com:22/a/coldframe.git#abc", "git+https://example.com/a/coldframe.git#abc"],
    ["github:a/coldframe", "git+https://github.com/a/coldframe"],
    ["https://example.com/coldframe-1.tgz", "https://example.com/coldframe-1.tgz"],
  ])("reads %s", (typed, spec) => expect(readSource(typed, "/").spec).toBe(spec));

  it.each([
    "coldframe",
    "coldframe@1.0.0",
    "npm:coldframe",
    "../coldframe",
    "--global",
    "https://example.com/c.tgz?token=1",
    "",
  ])("refuses %j", (typed) => expect(() => readSource(typed, "/")).toThrow("cannot install"));

  it("takes a tarball only from inside the repository", () => {
    const { vault } = new DiskVault({ "tools/coldframe.tgz": "" });
    expect(readSource(join(vault, "tools/coldframe.tgz"), vault).spec).toBe("./tools/coldframe.tgz");
    expect(() => readSource(join(vault, "tools/coldframe.tgz"), join(vault, "other"))).toThrow("cannot install");
  });

  it("finds a clone's remote and commit, unless the remote is a folder", async () => {
    const { vault } = new DiskVault({});
    const git = (...words: string[]) =>
      execFileSync("git", ["-C", vault, "-c", "user.name=Test", "-c", "user.email=test@example.com", ...words], {
        encoding: "utf8",
      }).trim();
    git("init", "-q");
    git("commit", "-qm", "First", "--allow-empty");
    git("remote", "add", "origin", "/srv/coldframe.git");
    expect(await findInstallSource(vault)).toBeUndefined();
    git("remote", "set-url", "origin", "https://token@example.com/coldframe.git");
    const spec = `git+https://example.com/coldframe.git#${git("rev-parse", "HEAD")}`;
    expect(await findInstallSource(vault)).toMatchObject({
      spec,
      diagnostics: [{ message: expect.stringContaining("Push it") }],
    });
    git("update-ref", "refs/remotes/origin/main", "HEAD");
    expect(await findInstallSource(vault)).toEqual({ spec, diagnostics: [] });
  });

  it.each([
    ["git+ssh://git@example.com/coldframe.git#abc", "git+https://example.com/coldframe.git#abc"],
    ["file:../coldframe-0.1.0.tgz", undefined],
  ])("reads npm's record %s", async (resolved, spec) => {
    const { vault } = new DiskVault({
      "package-lock.json": JSON.stringify({ packages: { "node_modules/coldframe": { resolved } } }),
    });
    expect((await findInstallSource(join(vault, "node_modules/coldframe")))?.spec).toBe(spec);
  });
});
