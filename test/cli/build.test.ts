import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { bodyAt, pageAt } from "../support/html.ts";
import { DiskVault, PNG } from "../support/vault.ts";
import { run } from "./run.ts";

const BUILD = ["build", "vault", "--out", "out"];
const DRAFT = "---\ndraft: true\n---";

it("shows its version, and help with examples", () => {
  const site = new DiskVault({});
  expect(run(site, ["--version"])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: "" });
  expect(run(site, ["--help"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/Examples:\s+coldframe /) });
  const { stdout } = run(site, ["build", "--help"]);
  for (const flag of ["out", "config", "base-url", "cache-dir", "audience", "strict", "json", "quiet", "clean"]) {
    expect(stdout).toContain(`--${flag}`);
  }
});

describe("the default output folder", () => {
  it("is ./_site", () => {
    const site = new DiskVault({ "A.md": "" });
    expect(run(site, ["build", "vault"]).status).toBe(0);
    expect(existsSync(join(site.root, "_site/a/index.html"))).toBe(true);
    expect(readdirSync(site.vault)).toEqual(["A.md"]);
  });

  it("is .coldframe/site from inside the vault", () => {
    const site = new DiskVault({ "A.md": "" });
    expect(run(site, ["build"], { cwd: site.vault }).status).toBe(0);
    expect(existsSync(join(site.vault, ".coldframe/site/a/index.html"))).toBe(true);
    expect(readdirSync(site.vault).sort()).toEqual([".coldframe", "A.md"]);
  });
});

it("lets a flag beat the config file", () => {
  const site = new DiskVault({ "coldframe.yaml": "baseUrl: https://a.test/config", "A.md": "[[A]]" });
  run(site, [...BUILD, "--base-url", "https://a.test/flag"]);
  expect(bodyAt(site, "/a/").one("a").attribute("href")).toBe("/flag/a/");
});

it.each(["Pacific/Kiritimati", "Pacific/Pago_Pago"])("shows a date as the same day in %s", (TZ) => {
  const site = new DiskVault({ "A.md": "---\ndate: 2026-07-01\n---" });
  run(site, BUILD, { env: { TZ } });
  expect(pageAt(site, "/a/").one('time[datetime*="2026-07-01"]').text).toMatch(/^Jul\w* 1, 2026$/);
});

it("prints one object under --json, and nothing else", () => {
  const { status, stdout, stderr } = run(new DiskVault({ "index.md": "\n[[Gone]]" }), [...BUILD, "--json"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(JSON.parse(stdout)).toEqual({
    pages: expect.any(Number),
    rendered: expect.any(Number),
    written: expect.any(Number),
    removed: 0,
    diagnostics: [
      { severity: "warning", code: "unresolved-link", file: "index.md", line: 2, message: expect.any(String) },
    ],
  });
});

describe("--strict", () => {
  it("fails on a warning, says why even under --quiet, and still writes", () => {
    const site = new DiskVault({ "A.md": "[[Gone]]" });
    expect(run(site, [...BUILD, "--strict", "--quiet"])).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("A.md:1"),
    });
    expect(bodyAt(site, "/a/").text).toBe("Gone");
  });

  it("passes a link to a private note", () => {
    expect(run(new DiskVault({ "A.md": "[[B]]", "B.md": DRAFT }), [...BUILD, "--strict"]).status).toBe(0);
  });
});

it("prints no warning or summary under --quiet", () => {
  expect(run(new DiskVault({ "A.md": "[[Gone]]" }), [...BUILD, "--quiet"])).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});

it("groups warnings, shortens long lists, and ends with what went out and what didn't", () => {
  const site = new DiskVault({
    "coldframe.yaml": "exclude: [Diary]",
    "A.md": Array.from({ length: 20 }, (_, at) => `[[Gone ${at}]]`).join("\n"),
    "B.md": "[[Gone]] [[A#Nothing]] ![[used.png]]",
    "C.md": DRAFT,
    "Diary/1.md": "",
    "Diary/2.md": "",
    "used.png": PNG,
    "unused.png": PNG,
  });
  const { status, stdout, stderr } = run(site, BUILD);
  expect(status).toBe(0);
  expect(stderr.match(/^warning:/gm)).toHaveLength(2);
  expect(stderr).toMatch(/\(21\)\n +A\.md:1 .*Gone 0/);
  expect(stderr).toContain("and 16 more");
  expect(stdout + stderr).not.toContain("\x1b");
  expect(stdout.trimEnd().split("\n").slice(-2)).toEqual([
    "Public:  2 notes and 1 attachment",
    "Private: 3 notes (2 excluded in the config, 1 with draft: true) and 1 attachment",
  ]);
});
