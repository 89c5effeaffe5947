import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import type { DiskVault } from "./vault.ts";

const COMMAND = fileURLToPath(new URL("../../dist/coldframe.js", import.meta.url));

/** Starts the built command on a vault, and ends it after the test. `preload` is a module that runs before it. */
export function startCommand(site: DiskVault, [name, ...flags]: string[], preload = "") {
  const words = [name!, site.vault, "--out", site.out, "--cache-dir", site.cacheDir, ...flags];
  const child = spawn(
    process.execPath,
    ["--import", `data:text/javascript,${encodeURIComponent(preload)}`, COMMAND, ...words],
    { cwd: site.root, env: { ...process.env, XDG_CACHE_HOME: join(site.root, "user-cache") } },
  );
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) child[stream].on("data", (text) => (output[stream] += text));
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, ended };
}
