import fc from "fast-check";
import { expect, it } from "vitest";
import { buildVault, PNG, textsOf } from "../../support/vault.ts";

const secretBlock = fc.constantFrom(
  "A word on [[Smith]] and [[Nobody]]. #plot",
  "![[map.png]]",
  "![[Smith]]",
  "owner:: the miller",
  "- [ ] Hide the key [due:: 2025-01-01] ^clue\n  - twice",
  "### Today",
  "### Clues",
  "[ref]: https://example.com/hidden",
  "[^1]: A footnote",
  "Cited[^2] and inline^[aside]",
  "$\\gdef\\x{1}$",
  "```mermaid\ngraph TD; A-->B\n```",
  "```dataview\nLIST\n```",
  "Some </kbd> and </svg>",
  "| a | b |\n|-|-|\n| 1 | 2 |",
  "%% a comment %%",
  "> [!note] Inside\n> it",
);
const secret = fc.array(secretBlock, { maxLength: 6 }).map((blocks) => blocks.join("\n\n"));
const indent = (prefix: string, text: string) => text.replace(/^/gm, prefix);
const holder = fc.constantFrom<(text: string) => string>(
  (text) => `> [!secret]- Title\n${indent("> ", text)}`,
  (text) => `> [!note] Open\n> Text\n> > [!private]\n${indent("> > ", text)}\n>\n> More`,
  (text) => `- One\n  > [!secert]\n${indent("  > ", text)}\n- [ ] Two`,
  (text) => `## GM notes\n${text}\n\n## Next`,
  (text) => `> ## GM notes\n${indent("> ", text)}`,
  (text) => `\`\`\`\`ad-secret\n${text}\n\`\`\`\``,
  (text) => `\`\`\`\`ad-note\nOpen\n## GM notes\n${text}\n\`\`\`\``,
);
const PUBLIC = "### Today\n\n- [ ] Grind [ref] <textarea> <circle>[^1][^2] $\\x$\n\n[^2]: Open";
const LOG = `![[Mill]] ![[Mill#Clues]] ![[Mill#^clue]] [[Mill#Clues]] [[Mill#^clue]]

\`\`\`dataview
TABLE owner, file.size, file.tasks.line, file.lists.text, file.outlinks, file.tags FROM "Mill"
\`\`\`

\`\`\`query
miller OR key
\`\`\``;

async function siteOf(parts: string[]) {
  const text = parts.join("\n\n");
  const { out } = await buildVault({
    "coldframe.yaml": "baseUrl: https://example.com\nsecrets:\n  headings: [GM notes]\n",
    "Mill.md": `${text}\n\n${PUBLIC}\n`,
    "Board.canvas": JSON.stringify({ nodes: [{ id: "a", type: "text", text, x: 0, y: 0, width: 200, height: 100 }] }),
    "Log.md": LOG,
    "Smith.md": "Plain.",
    "map.png": PNG,
  });
  return textsOf(out);
}

it("changes no byte of the site when secret parts change", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(holder, secret, secret), { minLength: 1, maxLength: 4 }), async (parts) => {
      const before = await siteOf(parts.map(([hold, text]) => hold(text)));
      expect(before["mill/index.html"]).toContain("Grind");
      expect(await siteOf(parts.map(([hold, , text]) => hold(text)))).toEqual(before);
    }),
    { seed: 20_250_301, numRuns: 20, endOnFailure: true },
  );
});
