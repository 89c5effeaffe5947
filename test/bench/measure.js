import { spawn, spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const COLDFRAME = join(import.meta.dirname, "../../dist/coldframe.js");
const GNU_TIME = "/usr/bin/time";

/** Runs a whole process. Returns its seconds and, where GNU time is installed, its CPU seconds and peak MiB. */
export function timeProcess(command, ...args) {
  const timed = process.platform === "linux" && existsSync(GNU_TIME);
  const [program, ...rest] = timed ? [GNU_TIME, "-f", "%U %S %M", command, ...args] : [command, ...args];
  const started = performance.now();
  const { status, stderr } = spawnSync(program, rest, { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"] });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command} failed:\n${stderr}`);
  if (!timed) return { seconds };
  const [user, system, kibibytes] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { seconds, cpu: user + system, mebibytes: kibibytes / 1024 };
}

/** The arguments for one site. Each gets new folders: deleting thousands of files slows the disk for what comes next. */
export function siteArguments(vault, scratch) {
  const folder = mkdtempSync(join(scratch, "site-"));
  return [vault, "--out", join(folder, "out"), "--cache-dir", join(folder, "cache")];
}

export function timeBuild(args) {
  spawnSync("sync");
  return timeProcess(process.execPath, COLDFRAME, "build", ...args, "--quiet");
}

/** Files younger than the clock's resolution are read in every build, so new ones must age first. */
export function letFilesAge() {
  return sleep(3000);
}

export function hasHugo() {
  return spawnSync("hugo", ["version"]).status === 0;
}

/** A Hugo site with one-line templates, around the vault. */
export function prepareHugo(folder, vault) {
  mkdirSync(join(folder, "layouts/_default"), { recursive: true });
  writeFileSync(join(folder, "config.toml"), `contentDir = ${JSON.stringify(vault)}\ndisableAliases = true\n`);
  writeFileSync(join(folder, "layouts/_default/single.html"), "<h1>{{ .Title }}</h1>{{ .Content }}\n");
  writeFileSync(
    join(folder, "layouts/_default/list.html"),
    '{{ range .Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}\n',
  );
}

/** Starts a preview, and times each of several saves until the page is served with the new text. */
export async function timeSaves(args, noteFile, pagePath, count) {
  const child = spawn(process.execPath, [COLDFRAME, "dev", ...args, "--port", "0", "--json"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    let line = "";
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false }))
      if ((line += chunk).endsWith("\n")) break;
    const url = JSON.parse(line).url + pagePath;
    await (await fetch(url)).text();
    const results = [];
    for (let save = 0; save < count; save++) {
      await sleep(1000);
      const started = performance.now();
      appendFileSync(noteFile, `\n\nSave number ${save}.\n`);
      while (!(await (await fetch(url)).text()).includes(`Save number ${save}.`)) {
        if (performance.now() - started > 60_000) throw new Error(`The save never reached ${url}`);
        await sleep(2);
      }
      results.push({ seconds: (performance.now() - started) / 1000, mebibytes: peakOf(child.pid) });
    }
    return results;
  } finally {
    child.kill();
    await new Promise((resolve) => child.once("exit", resolve));
  }
}

/** The peak memory in MiB of a running process, where the system tells it. */
function peakOf(pid) {
  const status = `/proc/${pid}/status`;
  return existsSync(status) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1]) / 1024 : undefined;
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** One row of a table: the medians of some runs, and their ratios to those of a baseline. Unknown cells are left out. */
export function rowOf(runs, baseline = [], baselineName = "") {
  const middle = (list, key) => median(list.map((run) => run[key]));
  const cells = [
    ["seconds", middle(runs, "seconds"), 3],
    [`× ${baselineName}`, middle(runs, "seconds") / middle(baseline, "seconds"), 3],
    ["CPU seconds", middle(runs, "cpu"), 2],
    [`CPU × ${baselineName}`, middle(runs, "cpu") / middle(baseline, "cpu"), 2],
    ["peak MiB", Math.max(...runs.map((run) => run.mebibytes)), 0],
  ];
  const known = cells.filter(([, value]) => Number.isFinite(value));
  return Object.fromEntries(known.map(([name, value, digits]) => [name, Number(value.toFixed(digits))]));
}
