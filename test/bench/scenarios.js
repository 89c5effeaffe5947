import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { dailyNotePath, dayAt, generateDailyNotes } from "./daily-notes.js";
import { generateVault } from "./generate.js";
import {
  hasHugo,
  letFilesAge,
  prepareHugo,
  rowOf,
  siteArguments,
  timeBuild,
  timeProcess,
  timeSaves,
} from "./measure.js";

const EDITED = "Benchmark note.md";

/** Each takes the options, and yields tables as a title and rows. */
export const SCENARIOS = { build, pictures, scale, queries };

/** One vault, cold and rebuilt, against Hugo. */
async function* build(options) {
  const { vault, count } = prepareVault(options, false);
  const hugoSite = join(options.scratch, "hugo");
  const withHugo = hasHugo();
  if (withHugo) prepareHugo(hugoSite, vault);
  else console.log("Hugo is not installed, so there are no ratios. On Debian: apt-get install hugo");
  await letFilesAge();

  const hugo = [];
  const results = { "Hugo, cold": hugo, cold: [], "nothing changed": [], "one note edited": [] };
  let args;
  for (let run = 0; run < options.runs; run++) {
    args = siteArguments(vault, options.scratch);
    spawnSync("sync");
    if (withHugo) hugo.push(timeProcess("hugo", "--quiet", "-s", hugoSite, "-d", `${hugoSite}-${run}`));
    results.cold.push(timeBuild(args));
    results["nothing changed"].push(timeBuild(args));
    appendFileSync(join(vault, EDITED), `\nEdit number ${run}.\n`);
    results["one note edited"].push(timeBuild(args));
  }
  if (options.dev) results["save to served, in dev"] = await timeEditedNote(args, vault);
  const measured = Object.entries(results).filter(([, runs]) => runs.length > 0);
  yield [`${count} notes`, measured.map(([name, runs]) => [name, rowOf(runs, hugo, "Hugo")])];
}

/** Cold builds of one vault with `images.optimize` on, against off. */
async function* pictures(options) {
  const vaults = [false, true].map((optimize) => prepareVault(options, optimize).vault);
  await letFilesAge();
  const [off, on] = [[], []];
  for (let run = 0; run < options.runs; run++) {
    off.push(timeBuild(siteArguments(vaults[0], options.scratch)));
    on.push(timeBuild(siteArguments(vaults[1], options.scratch)));
  }
  yield ["Pictures, cold", Object.entries({ off, on }).map(([name, runs]) => [name, rowOf(runs, off, "off")])];
}

/** Generated vaults of several sizes against the first. Large ones are slow, so each is built once. */
async function* scale(options) {
  const rows = [];
  let first;
  for (const notes of options.sizes) {
    const { vault } = prepareVault({ scratch: options.scratch, notes }, false);
    await letFilesAge();
    const args = siteArguments(vault, options.scratch);
    const results = { cold: [timeBuild(args)] };
    if (options.dev) results["save to served, in dev"] = await timeEditedNote(args, vault);
    first ??= results;
    for (const [name, runs] of Object.entries(results))
      rows.push([`${notes} notes, ${name}`, rowOf(runs, first[name], `${options.sizes[0]} notes`)]);
  }
  yield ["Generated vaults", rows];
}

/** Daily notes that each hold a query, against the same notes with none. */
async function* queries({ scratch, days, kinds, runs }) {
  const middle = days >> 1;
  const edits = {
    "a sentence added": "\nOne more sentence.\n",
    "a task and a link added": `\n- [ ] Follow up [[${dayAt(middle >> 1)}]] [due:: ${dayAt(middle + 1)}]\n`,
  };
  let none;
  for (const kind of new Set(["none", ...kinds])) {
    const results = {};
    const vault = mkdtempSync(join(scratch, "daily-"));
    generateDailyNotes(vault, days, kind);
    await letFilesAge();
    for (let run = 0; run < runs; run++) {
      const args = siteArguments(vault, scratch);
      (results.cold ??= []).push(timeBuild(args));
      for (const [name, text] of Object.entries(edits)) {
        appendFileSync(join(vault, dailyNotePath(middle)), text);
        (results[name] ??= []).push(timeBuild(args));
      }
    }
    none ??= results;
    const rows = Object.entries(results).map(([name, times]) => [name, rowOf(times, none[name], "none")]);
    yield [`${days} daily notes, query: ${kind}`, rows];
  }
}

function timeEditedNote(args, vault) {
  return timeSaves(args, join(vault, EDITED), "benchmark-note/", 9);
}

/** A copy of the source or else a generated vault, with one more note: the one that is edited, which links to another. */
function prepareVault({ scratch, source, notes, leftOut = [] }, optimize) {
  const vault = join(mkdtempSync(join(scratch, "copy-")), "vault");
  if (source) cpSync(source, vault, { recursive: true, filter: (path) => !/[/\\]\.git$/.test(path) });
  else generateVault(vault, notes);
  for (const path of leftOut) rmSync(join(vault, path));
  const paths = readdirSync(vault, { recursive: true })
    .filter((path) => path.endsWith(".md"))
    .sort();
  writeFileSync(join(vault, EDITED), `---\npublish: true\n---\nSee [[${paths[paths.length >> 1]}]].\n`);
  const config =
    ["coldframe.yml", "coldframe.yaml"].map((name) => join(vault, name)).find(existsSync) ??
    join(vault, "coldframe.yaml");
  const settings = existsSync(config) ? readFileSync(config, "utf8").replace(/^images:.*\n(?: .*\n)*/m, "") : "";
  writeFileSync(config, `${settings}\nimages: { optimize: ${optimize} }\n`);
  return { vault, count: paths.length };
}
