import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Setting, SETTINGS, type Section } from "../../src/config/config.ts";
import { loadConfig } from "../../src/config/load.ts";
import { TestVault } from "../support/vault.ts";

const readManual = (name: string) => readFileSync(join(import.meta.dirname, "../../docs", name), "utf8");

function keyPaths(section: Section): string[][] {
  return Object.entries(section).flatMap(([key, node]) => {
    const inner = !(node instanceof Setting)
      ? node
      : typeof node.kind === "object" && "each" in node.kind
        ? node.kind.each
        : {};
    return [[key], ...keyPaths(inner).map((path) => [key, ...path])];
  });
}

test("the manual's table has a row that names each setting", () => {
  const rows = readManual("configuration.md")
    .split("\n")
    .filter((line) => line.startsWith("| `"))
    .map((line) => [...line.matchAll(/`([\w.]+)`/g)].flatMap(([, code]) => code!.split(".")));
  const isNamed = (path: string[]) => rows.some((row) => row[0] === path[0] && path.every((key) => row.includes(key)));
  expect(keyPaths(SETTINGS).filter((path) => !isNamed(path))).toEqual([]);
});

test.each(["configuration.md", "collections.md"])("each example in %s is a valid config", async (name) => {
  const examples = [...readManual(name).matchAll(/```yaml\n([^]*?)```/g)];
  expect(examples).not.toEqual([]);
  for (const [, example] of examples) {
    const { host, vault } = new TestVault({ "coldframe.yaml": example! });
    await expect(loadConfig(host, vault, {})).resolves.toBeDefined();
  }
});
