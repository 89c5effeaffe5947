import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { systemErrorCode } from "../../src/common/diagnostic.ts";
import type { FileSystem } from "../../src/host/file-system.ts";
import { createMemoryHost } from "../../src/host/memory/host.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { DiskVault, TestVault, textsOf } from "../support/vault.ts";

const ACTIONS: Record<string, (fs: FileSystem, path: string, other: string) => unknown> = {
  exists: (fs, path) => fs.exists(path),
  stat: (fs, path) => fs.stat(path).isDirectory() || fs.stat(path).size,
  linkStat: (fs, path) => fs.linkStat(path)?.isFile(),
  list: (fs, path) =>
    fs
      .list(path)
      .map((entry) => `${entry.name} ${entry.isFile()}`)
      .sort(),
  read: (fs, path) => [[...fs.read(path)], [...fs.readPart(path, 1, 2)], fs.sha256(path)],
  write: (fs, path) => fs.write(path, "mâche"),
  create: (fs, path) => fs.create(path, "kale"),
  makeFolder: (fs, path) => fs.makeFolder(path),
  removeEmptyFolder: (fs, path) => fs.removeEmptyFolder(path),
  removeTree: (fs, path) => fs.exists(path) && fs.removeTree(path),
  copy: (fs, path, other) => fs.stat(path).isFile() && fs.copy(path, other),
  rename: (fs, path, other) => fs.stat(path).isFile() && !fs.linkStat(other)?.isDirectory() && fs.rename(path, other),
};

// Windows and macOS refuse with other codes.
test.runIf(process.platform === "linux")("memory answers and refuses as a disk does", () => {
  const path = fc.constantFrom("a", "b", "a/a", "a/b", "b/a", "a/b/c");
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), path, path), { minLength: 20 });
  const property = fc.property(steps, (steps) => {
    const [inMemory, onDisk] = [new TestVault({}), new DiskVault({})].map(({ host, vault }) => {
      const answers = steps.map(([action, path, other]) => {
        try {
          return ACTIONS[action]!(host.fs, join(vault, path), join(vault, other));
        } catch (error) {
          return systemErrorCode(error) ?? error;
        }
      });
      return [answers, textsOf(vault)];
    });
    expect(inMemory).toEqual(onDisk);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("in memory, each change shows in a file's times, even where the clock stands still", () => {
  const { fs } = createMemoryHost(nodeHost, { now: () => Date.UTC(2025, 0, 1) });
  fs.write("/a", "one");
  const before = fs.stat("/a");
  fs.write("/a", "two");
  expect(fs.stat("/a").ctimeMs).toBeGreaterThan(before.ctimeMs);
});
