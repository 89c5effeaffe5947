import { join } from "node:path";
import { expect, test } from "vitest";
import { TimeLimitError } from "../../src/host/host.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { buildOnDisk, buildVault, readTree, textsOf } from "../support/vault.ts";

test("a vault builds to the same bytes in memory and on disk, and again after an edit", async () => {
  const files = {
    ...Object.fromEntries(readTree(join(import.meta.dirname, "../../vault-example"))),
    "Locked.md": "---\npassword: a long row of leeks\n---\nUnder glass.",
    // Enough for the disk's host to start the thread that writes.
    ...Object.fromEntries(Array.from({ length: 260 }, (_, at) => [`Rows/${at}.md`, `See [[${at + 1}]].`])),
  };
  const [inMemory, onDisk] = [await buildVault(files), await buildOnDisk(files)];
  expect(inMemory.report.pages).toBeGreaterThan(270);
  expect(inMemory.report).toEqual(onDisk.report);
  expect(textsOf(inMemory.out)).toEqual(textsOf(onDisk.out));

  for (const site of [inMemory, onDisk]) {
    site.write({ "Rows/1.md": "Sown again." });
    site.remove("Rows/2.md");
  }
  expect(await inMemory.build()).toEqual(await onDisk.build());
  expect(textsOf(inMemory.out)).toEqual(textsOf(onDisk.out));
});

test.each(["plugins: [a.js]", "commands: { before: [echo] }"])(
  "a host that runs no programs refuses %s",
  async (config) => {
    const files = { "a.md": "", "a.js": "export default {}", "coldframe.yaml": config };
    await expect(buildVault(files, { allowCommands: true })).rejects.toThrow("cannot run here");
  },
);

test("the time limit ends a loop, and passes results and errors on", () => {
  const loop = () => {
    for (;;);
  };
  expect(() => nodeHost.withTimeLimit(20, loop)).toThrow(TimeLimitError);
  expect(nodeHost.withTimeLimit(60_000, () => 7)).toBe(7);
  expect(() => nodeHost.withTimeLimit(60_000, () => JSON.parse("{"))).toThrow(SyntaxError);
});
