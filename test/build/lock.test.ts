import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { withLock } from "../../src/build/write/lock.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { scratchFolder } from "../support/vault.ts";

test("builds take turns, also after a lock was abandoned", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, ".coldframe-lock"), "1 elsewhere");
  utimesSync(join(folder, ".coldframe-lock"), 1, 1);
  const steps: string[] = [];
  const work = async () => {
    steps.push("in");
    await nextTurn();
    steps.push("out");
  };
  await Promise.all([1, 2, 3].map(() => withLock(nodeHost, folder, work)));
  expect(steps).toEqual(["in", "out", "in", "out", "in", "out"]);
  expect(readdirSync(folder)).toEqual([]);
});

test("a build that was paused for long stops, and leaves the next one's lock", async () => {
  const folder = scratchFolder();
  const file = join(folder, ".coldframe-lock");
  onTestFinished(() => void vi.useRealTimers());
  const paused = withLock(nodeHost, folder, async (keepAlive) => {
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
    writeFileSync(file, "1 elsewhere");
    keepAlive();
  });
  await expect(paused).rejects.toMatchObject({ diagnostics: [{ message: expect.stringContaining("took over") }] });
  expect(readFileSync(file, "utf8")).toBe("1 elsewhere");
});
