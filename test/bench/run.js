import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { generateDailyNotes, QUERIES } from "./daily-notes.js";
import { generateVault } from "./generate.js";
import { SCENARIOS } from "./scenarios.js";

const USAGE = `Usage: npm run bench -- [vault] [options]

  --only A,B         Scenarios: ${Object.keys(SCENARIOS).join(", ")}
                     The default is build and pictures with a vault, and all but pictures without one
  --runs 3           How many runs each median is taken of
  --no-dev           Leave out the preview
  --leave-out FILE   A list of notes to drop from the vault
  --notes 5000       build: the size of the generated vault
  --sizes 5000,50000 scale: the sizes to compare
  --days 1500        queries: how many daily notes
  --kinds A,B        queries: ${Object.keys(QUERIES).join(", ")}
  --write FOLDER     Measure nothing, and write a generated vault to a new folder:
                     daily notes if --kinds names one kind, and else --notes notes`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string" },
    runs: { type: "string", default: "3" },
    "no-dev": { type: "boolean" },
    "leave-out": { type: "string" },
    notes: { type: "string", default: "5000" },
    sizes: { type: "string", default: "5000,50000" },
    days: { type: "string", default: "1500" },
    kinds: { type: "string" },
    write: { type: "string" },
    help: { type: "boolean" },
  },
});
const typed = (path) => resolve(process.env.INIT_CWD ?? ".", path);

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function namesIn(list, choices) {
  return list.split(",").map((name) => (Object.hasOwn(choices, name) ? name : refuse(`"${name}" is not a choice.`)));
}

const countOf = (text) => (/^[1-9]\d*$/.test(text) ? Number(text) : refuse(`"${text}" is not a count.`));
const source = positionals[0] && typed(positionals[0]);
const scenarios = namesIn(flags.only ?? (source ? "build,pictures" : "build,scale,queries"), SCENARIOS);
const options = {
  source,
  runs: countOf(flags.runs),
  dev: !flags["no-dev"],
  leftOut: flags["leave-out"] ? readFileSync(typed(flags["leave-out"]), "utf8").split("\n").filter(Boolean) : [],
  notes: countOf(flags.notes),
  sizes: flags.sizes.split(",").map(countOf),
  days: countOf(flags.days),
  kinds: flags.kinds ? namesIn(flags.kinds, QUERIES) : Object.keys(QUERIES),
};

function write(folder) {
  if (existsSync(folder)) refuse(`${folder} exists already.`);
  if (!flags.kinds) generateVault(folder, options.notes);
  else if (options.kinds.length === 1) generateDailyNotes(folder, options.days, options.kinds[0]);
  else refuse("--write takes one kind.");
}

async function measure() {
  if (scenarios.includes("pictures") && !source) refuse("The pictures scenario needs a vault.");
  console.log(`${availableParallelism()} cores, Node ${process.version}, medians of ${options.runs} runs`);
  const scratch = mkdtempSync(join(tmpdir(), "coldframe-bench-"));
  try {
    for (const name of scenarios) {
      for await (const [title, rows] of SCENARIOS[name]({ ...options, scratch })) {
        console.log(`\n${title}`);
        console.table(Object.fromEntries(rows));
      }
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

if (flags.help) console.log(USAGE);
else if (flags.write) write(typed(flags.write));
else await measure();
