import { describe, expect, it } from "vitest";
import { findLinkedNodes } from "../../../src/features/mermaid/linked-nodes.ts";
import { buildVault } from "../../support/vault.ts";

const diagram = (source: string) => `\`\`\`mermaid\ngraph TD\n${source}\n\`\`\``;

describe("a diagram's linked nodes", () => {
  it.each([
    ["Biology --> Chemistry\nclass Biology,Chemistry internal-link;", { Biology: "Biology", Chemistry: "Chemistry" }],
    ["A[Sweet peas]:::internal-link-->B(Beans)", { A: "Sweet peas" }],
    ['A(["Peas (sweet)"]) --> B{{Größe}}; class A,B,Z internal-link', { A: "Peas (sweet)", B: "Größe" }],
    ["A:::internal-link -->|A[no]| B\nA[/Late label/]", { A: "Late label" }],
    ['A@{ shape: rect, label: "Salt #amp; pepper" }\nclass A internal-link', { A: "Salt & pepper" }],
    ['A["⨳ odd"]\nclass "⨳ odd" internal-link', { "⨳ odd": "⨳ odd" }],
    ['A["B:::internal-link"]\nclass A internal-links', {}],
  ])("are found in %j", (source, expected) => {
    expect(Object.fromEntries(findLinkedNodes(source).map(({ name, text }) => [name, text]))).toEqual(expected);
  });

  it("lead to public notes, and to a private one as to a missing one", async () => {
    const Map = diagram("A[Peas] --> Diary\nclass A,Diary internal-link\n%% Hidden:::internal-link");
    const files = { "Map.md": Map, "Beds/Peas.md": "", "Hidden.md": "" };
    const missing = await buildVault(files);
    const hidden = await buildVault({ ...files, "Diary.md": "---\npublish: false\n---" });
    const page = hidden.read("map/");
    expect(page.match(/<a hidden[^>]*>/g)).toEqual([
      '<a hidden data-node="A" href="../beds/peas/">',
      '<a hidden data-node="Diary">',
    ]);
    expect(page).toBe(missing.read("map/"));
    expect(missing.report.diagnostics).toMatchObject([{ code: "unresolved-link", file: "Map.md", line: 3 }]);
  });
});
