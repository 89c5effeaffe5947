import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startCommand } from "../support/command.ts";
import { DiskVault, readTree, scratchFolder, textsOf } from "../support/vault.ts";

const notes = (count: number, name: string, body = "") =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${name} ${n}.md`, `[[${name} 0]] ${n}\n\n${body}`]));

/** A module that changes one of Node's own before the command sees it. */
const patch = (module: string, code: string) =>
  `import target from "node:${module}"; import { syncBuiltinESMExports } from "node:module"; ${code}; syncBuiltinESMExports();`;

test("of two builds into one output, one stands whole", async () => {
  const sites = ["Kale", "Leek"].map((name) => new DiskVault(notes(150, name)));
  const out = scratchFolder();
  const builds = await Promise.all(sites.map((site) => startCommand(site, ["build", "--out", out]).ended));
  expect(builds).toMatchObject([{ status: 0 }, { status: 0 }]);
  const last = sites[existsSync(join(out, "kale-0")) ? 0 : 1]!;
  await startCommand(last, ["build"]).ended;
  expect(textsOf(out)).toEqual(textsOf(last.out));
});

test("the build after a killed one leaves nothing of it", async () => {
  const site = new DiskVault({ ...notes(30, "Kale"), "Stay.md": "old" });
  const killAtTenthPage = patch(
    "fs",
    `const { mkdirSync } = target; let count = 0;
    target.mkdirSync = (path, options) => {
      const made = mkdirSync(path, options);
      if (/kale-\\d+$/.test(path) && ++count === 10) process.kill(process.pid, "SIGKILL");
      return made;
    }`,
  );
  expect((await startCommand(site, ["build"], killAtTenthPage).ended).status).not.toBe(0);
  expect([...readTree(site.out).keys()]).toContain(".coldframe-lock");

  for (const path of Object.keys(notes(30, "Kale"))) site.remove(path);
  site.write({ "Stay.md": "new" });
  expect((await startCommand(site, ["build"]).ended).status).toBe(0);
  const clean = scratchFolder();
  await startCommand(site, ["build", "--clean", "--out", clean]).ended;
  expect(textsOf(site.out)).toEqual(textsOf(clean));
});

test("workers give what one thread gives", { timeout: 180_000 }, async () => {
  const prose = `${"Kale stands through frost, and is sweeter for it. ".repeat(40)}\n\n`.repeat(10);
  const site = new DiskVault({
    ...notes(100, "Kale", prose),
    "Code.md": "```js\nlet a = 1\n```\n$x^2$ $\\oops$ [[Gone]]",
  });
  const buildOn = async (cores: number) => {
    const out = scratchFolder();
    const preload = patch(
      "os",
      `target.availableParallelism = () => ${cores};
      const { default: threads } = await import("node:worker_threads");
      threads.Worker = class extends threads.Worker {
        constructor(file, options) { console.error(String(file)); super(file, options); }
      }`,
    );
    const { stdout, stderr } = await startCommand(site, ["build", "--json", "--clean", "--out", out], preload).ended;
    return { usedWorkers: stderr.includes("compile-worker"), report: JSON.parse(stdout), files: textsOf(out) };
  };
  const alone = await buildOn(1);
  expect(alone.usedWorkers).toBe(false);
  expect(await buildOn(3)).toEqual({ ...alone, usedWorkers: true });
});

test("heavy modules load only for a note that needs them", async () => {
  const site = new DiskVault({
    "Code.md": "```js\nlet a = 1\n```\n$x^2$",
    "Kale.md": "frost",
    "preamble.sty": "\\def\\a{b}",
  });
  // Bundled libraries have no name of their own, so the sources that esbuild names in each file count too.
  const loadedBy = async () => {
    const log = join(scratchFolder(), "modules");
    const hooks = `import { appendFileSync } from "node:fs";
      export async function load(url, context, next) {
        const loaded = await next(url, context);
        const bundled = url.includes("/dist/") ? String(loaded.source).match(/^.. node_modules.*/gm) : [];
        appendFileSync(${JSON.stringify(log)}, [url, ...(bundled ?? []), ""].join("\\n"));
        return loaded;
      }`;
    const address = JSON.stringify(`data:text/javascript,${encodeURIComponent(hooks)}`);
    await startCommand(site, ["build"], `import { register } from "node:module"; register(${address})`).ended;
    const loaded = readFileSync(log, "utf8");
    return ["shiki", "katex", "markdown-it", "nunjucks"].filter((name) =>
      RegExp(`node_modules/@?${name}`).test(loaded),
    );
  };
  expect(await loadedBy()).toEqual(["shiki", "katex", "markdown-it", "nunjucks"]);
  expect(await loadedBy()).toEqual([]);
  site.write({ "Kale.md": "mulch" });
  expect(await loadedBy()).toEqual(["markdown-it", "nunjucks"]);
});
