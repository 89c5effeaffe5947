import { expect, it, vi } from "vitest";
import { buildVault, textsOf } from "../support/vault.ts";

vi.mock("../../src/build/features.ts", () => ({ FEATURES: [] }));

it("builds a site with no feature, and publishes nothing that only a feature could read", async () => {
  const site = await buildVault({
    "index.md": "Kale $$a % hush\n$$\n\n```mermaid\nA %% hush\n```\n\n![[Shed]] ![[Map.canvas]] ![[All.base]]",
    "Shed.md": '---\nexcalidraw-plugin: parsed\n---\n```json\n{"elements":[{"text":"hush"}]}\n```',
    "Map.canvas": '{"nodes":[],"note":"hush"}',
    "All.base": "# hush",
    "Diary.md": "publish:: false\n\nhush",
  });
  expect(site.read("index.html")).toContain("Kale");
  expect(Object.values(textsOf(site.out)).join()).not.toContain("hush");
  const leftOut = site.report.diagnostics.filter(({ code }) => code === "unsupported");
  expect(leftOut.map(({ file }) => file).sort()).toEqual(["All.base", "Map.canvas", "Shed.md"]);
});
