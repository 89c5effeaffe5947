import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createLinter } from "actionlint";
import { load } from "js-yaml";
import { expect, it } from "vitest";
import { packagePath } from "../../src/host/node/package.ts";
import { initVault } from "../../src/publish/init/init.ts";
import { workflowText } from "../../src/publish/init/workflow.ts";
import { DiskVault, scratchFolder } from "../support/vault.ts";

interface Workflow {
  on: { push: { branches: string[] } };
  jobs: { build: { steps: { name?: string; run: string; env: Record<string, string>; with?: object }[] } };
}
const lint = async (text: string) => (await createLinter())(text, "workflow.yml");

it("passes actionlint, whatever the names hold", async () => {
  const odd = './"${{ nothing.here }}": #\n';
  const text = workflowText({ branch: "c++/notes", source: odd, vault: odd, config: odd, audience: odd });
  expect(await lint(text)).toEqual([]);
  expect(await lint(text.replace("steps.pages", "steps.gone"))).not.toEqual([]);
});

it("has a workflow of our own that passes actionlint", async () => {
  expect(await lint(readFileSync(packagePath(".github/workflows/pages.yml"), "utf8"))).toEqual([]);
});

it("lies at the repository's root, follows its branch, and builds a vault in an oddly named folder", async () => {
  const folder = `-My "notes" $(echo x) 'a'`;
  const { vault: root, cacheDir } = new DiskVault({ [`${folder}/index.md`]: "Hello" });
  execFileSync("git", ["init", "-q", "-b", "garden", root]);
  await initVault({ vault: join(root, folder), cacheDir, githubPages: true, installFrom: "github:a/coldframe" });
  const workflow = load(readFileSync(join(root, ".github/workflows/coldframe.yml"), "utf8")) as Workflow;
  expect(workflow.on.push.branches).toEqual(["garden"]);
  const inputs = Object.assign({}, ...workflow.jobs.build.steps.map((step) => step.with));
  expect(inputs).toMatchObject({ "fetch-depth": 0, lfs: true, "include-hidden-files": true });

  const temp = scratchFolder();
  mkdirSync(join(temp, "coldframe/node_modules/.bin"), { recursive: true });
  symlinkSync(packagePath("dist/coldframe.js"), join(temp, "coldframe/node_modules/.bin/coldframe"));
  const step = workflow.jobs.build.steps.find(({ name }) => name === "Build the site")!;
  const env = { ...process.env, ...step.env, RUNNER_TEMP: temp, BASE_URL: "https://me.github.io/garden" };
  execFileSync("bash", ["-e", "-c", step.run], { cwd: root, env, stdio: "pipe" });
  expect(readFileSync(join(temp, "site/index.html"), "utf8")).toMatch(/href="\/garden\/[^]*Hello/);
});
