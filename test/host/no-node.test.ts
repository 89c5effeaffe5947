import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

async function refuses(filePath: string, code: string) {
  const [result] = await eslint.lintText(code, { filePath });
  return result!.messages.some(({ ruleId }) => ruleId === "coldframe/no-node");
}

test.each([
  'import "node:fs";',
  'export { join } from "path";',
  'await import("node:vm");',
  'await import("sharp");',
  'import "../host/node/host.ts";',
  'Buffer.from("");',
  "let bytes: Buffer;",
  "process.cwd();",
  "globalThis.process;",
  'require("x");',
  "import.meta.url;",
])("the engine may not say %s", async (code) => {
  for (const folder of ["vault", "build"]) expect(await refuses(`src/${folder}/a.ts`, code)).toBe(true);
  for (const folder of ["host/node", "cli"]) expect(await refuses(`src/${folder}/a.ts`, code)).toBe(false);
});

test("a local name is no global", async () => {
  expect(await refuses("src/build/a.ts", "export const id = ({ process }) => process.id;")).toBe(false);
});
