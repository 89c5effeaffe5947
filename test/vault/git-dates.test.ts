import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { nodeHost } from "../../src/host/node/host.ts";
import { readGitDates } from "../../src/vault/git-dates.ts";
import { tempVault, writeFiles } from "./temp-vault.ts";

const TEXT = "a line of a note\n".repeat(20);

function git(root: string, ...command: string[]): void {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  execFileSync("git", ["-C", root, ...identity, ...command], { stdio: "ignore" });
}

function commit(root: string, day: string, files: Record<string, string> = {}): void {
  writeFiles(root, files);
  git(root, "add", "-A");
  git(root, "commit", "--allow-empty", "-m", day, "--date", `${day}T23:30:00-08:00`);
}

function repository(): string {
  const root = tempVault();
  git(root, "init", "-b", "main");
  return root;
}

async function days(root: string): Promise<Record<string, string>> {
  const entries = Object.entries((await readGitDates(nodeHost, root))?.dates ?? {});
  return Object.fromEntries(entries.map(([path, { created, modified }]) => [path, `${created?.day} ${modified?.day}`]));
}

test("follows a note across renames and into the vault's folder, whatever git's settings say", async () => {
  const root = repository();
  commit(root, "2024-01-01", { "old.md": TEXT, "vault [1]/reused.md": "first", "outside.md": "x" });
  git(root, "rm", "vault [1]/reused.md");
  commit(root, "2024-02-01", { "old.md": `${TEXT}more` });
  commit(root, "2024-02-15");
  commit(root, "2024-03-01", { "vault [1]/reused.md": "second" });
  git(root, "mv", "old.md", "vault [1]/cafe\u0301.md");
  commit(root, "2024-04-01");
  writeFiles(root, { "vault [1]/untracked.md": "" });
  const expected = { "caf\u00e9.md": "2024-01-01 2024-02-01", "reused.md": "2024-03-01 2024-03-01" };
  expect(await days(join(root, "vault [1]"))).toEqual(expected);

  const settings = ["diff.renames=copies", "log.showRoot=false", "color.ui=always", "diff.orderFile=missing"];
  for (const setting of [...settings, "i18n.logOutputEncoding=UTF-16", "log.follow=true", "diff.relative=true"]) {
    git(root, "config", ...setting.split("="));
  }
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("GIT_ICASE_PATHSPECS", "1");
  vi.stubEnv("GIT_DIR", join(root, "elsewhere"));
  expect(await days(join(root, "vault [1]"))).toEqual(expected);
});

test("counts an edit on one branch to a note that another renamed", async () => {
  const root = repository();
  commit(root, "2024-01-01", { "a.md": TEXT });
  git(root, "branch", "side");
  git(root, "mv", "a.md", "b.md");
  commit(root, "2024-02-01");
  git(root, "switch", "side");
  commit(root, "2024-03-01", { "a.md": `${TEXT}more` });
  git(root, "merge", "main", "-m", "merge");
  expect(await days(root)).toEqual({ "b.md": "2024-01-01 2024-03-01" });
});

test("gives no dates in a shallow clone, and reads again only when the history changes", async () => {
  const origin = repository();
  commit(origin, "2024-01-01", { "a.md": "1" });
  commit(origin, "2024-02-01", { "a.md": "2" });
  const root = tempVault();
  git(root, "clone", "--depth=1", pathToFileURL(origin).href, ".");
  const shallow = await readGitDates(nodeHost, root);
  expect([shallow?.shallow, shallow?.dates]).toEqual([true, { "a.md": {} }]);
  expect(await readGitDates(nodeHost, root, shallow)).toBe(shallow);
  git(root, "fetch", "--unshallow");
  expect((await readGitDates(nodeHost, root, shallow))?.dates["a.md"]?.created?.day).toBe("2024-01-01");
});

test("gives nothing without a repository or a commit", async () => {
  expect(await readGitDates(nodeHost, tempVault())).toBeUndefined();
  expect(await readGitDates(nodeHost, repository())).toBeUndefined();
});
