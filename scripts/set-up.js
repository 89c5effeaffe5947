// Installs and builds what `npm start` and `npm test` need, so that both work on a fresh clone.
import { execSync, spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { findChromium } from "./chromium.js";

process.chdir(join(import.meta.dirname, ".."));
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

const installed = "node_modules/.package-lock.json";
if (!existsSync(installed) || statSync(installed).mtimeMs + 2000 < statSync("package-lock.json").mtimeMs) {
  run("npm ci --include=dev --ignore-scripts --loglevel=error");
}
run("node scripts/build.js --no-types");

if (process.argv.includes("--browser") && !findChromium()) {
  const canInstall = process.getuid?.() === 0 && spawnSync("apt-get", ["--version"]).status === 0;
  if (canInstall) {
    // Debian's recommended packages for the font would install printing and desktop software.
    const packages = "--no-install-recommends chromium fonts-liberation";
    run(`apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq ${packages}`);
  } else {
    console.error("The tests need Chromium or Chrome. Install one, or set CHROMIUM to its path.");
    process.exit(1);
  }
}
