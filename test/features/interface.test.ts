import { describe, expect, it } from "vitest";
import { MarkdownCompiler } from "../../src/markdown/compile.ts";
import type { MarkdownOptions } from "../../src/markdown/compiled.ts";
import { FeatureFinder } from "../../src/markdown/feature-finder.ts";
import { syntaxOfPlugin } from "../../src/markdown/plugin-syntax.ts";
import type { FenceRule, Syntax } from "../../src/markdown/syntax.ts";
import { syntax as mermaid } from "../../src/features/mermaid/syntax.ts";
import { fill } from "../markdown/helpers.ts";

const OPTIONS: MarkdownOptions = {
  strictLineBreaks: false,
  html: "safe",
  secrets: { callouts: [], headings: [], tags: ["private"], shown: false },
};
const compile = (source: string, ...syntaxes: Syntax[]) => new MarkdownCompiler(OPTIONS, syntaxes).compile(source);

describe("with no feature", () => {
  it("a formula and a diagram show their source, without its comments", async () => {
    const body = await compile("$$a % one\n$$\n\n```math\nb % two\n```\n\n```mermaid\nA --> B %% three\n```");
    expect(body.text).toMatch(/\$a\$\s+b\s+A --> B/);
    expect(JSON.stringify(body)).not.toMatch(/one|two|three/);
  });
});

describe("Markdown in a fence", () => {
  const box: FenceRule<string> = {
    prepare: ({ source }, { markdown }) => markdown(source),
    render: (_fence, attributes, html) => `<aside${attributes}>${html}</aside>`,
  };
  const boxes = { fences: { "box-*": box } };

  it("adds its links, tags, headings and words to the note, on their own lines", async () => {
    const body = await compile("%% a\nb %%\n# Top\n```box-a\n## Top\n\n[[Kale]] #green\n```\n## End", boxes);
    expect(body.links).toMatchObject([{ path: "Kale", line: 7 }]);
    expect(body.tags).toEqual(["green"]);
    expect(body.headings.map(({ id, nested }) => [id, nested])).toEqual([
      ["top", undefined],
      ["top-1", true],
      ["end", undefined],
    ]);
    expect(body.text).toBe("Top\nTop\nKale #green\nEnd\n");
  });

  it("has footnotes of its own", async () => {
    const body = await compile("A[^1]\n\n```box-a\nB[^1]\n\n[^1]: inner\n```\n\n[^1]: outer", boxes);
    expect(fill(body)).toMatch(/A<x-note>0<[^]*B<x-note>1</);
    expect(body.footnotes.map((note) => fill(body, note).match(/inner|outer/)![0])).toEqual(["outer", "inner"]);
  });

  it("loses its comments, secret parts and scripts, at any depth", async () => {
    const inner = "shown %% one %% <script>two</script>\n\n> [!secret]\n> three";
    const body = await compile(`\`\`\`\`box-a\n\`\`\`box-b\n${inner}\n\`\`\`\n\`\`\`\``, boxes);
    expect(fill(body)).toMatch(/<aside><aside><p>shown/);
    expect(fill(body) + body.text).not.toMatch(/one|<script|three/);
  });

  it("reports a secret tag", async () => {
    const { secrets } = await compile("```box-a\n#private\n```", boxes);
    expect(secrets).toMatchObject([{ kind: "tag", line: 2 }]);
  });

  it("stops at a limit, with a warning", async () => {
    const { problems } = await compile("```box-a\n".repeat(40), boxes);
    expect(problems).toMatchObject([{ code: "limit", line: 17 }]);
  });
});

it("asks a user's plugin for a fence before a feature, and gives it no comments", async () => {
  const plugin = syntaxOfPlugin({ fences: { mermaid: (source) => (source.includes("mine") ? source : undefined) } });
  const body = await compile("```mermaid\nmine %% one\n```\n```mermaid\nother\n```", mermaid, plugin);
  expect(fill(body)).toMatch(/block-language-mermaid">mine<\/div>[^]*<pre class="mermaid">other/);
});

it.each([
  ['<p class="math">', true],
  ["<p id=a class='big math wide'>", true],
  ['<p class="math-block">', false],
  ['<p class="no-math">', false],
  ['<p class="a" title="math">', false],
  ['<p class="a">some math here', false],
])("finds a feature by a whole class: %s", (html, isUsed) => {
  expect(new FeatureFinder([{ name: "math", classes: ["math"] }]).inHtml(html)).toEqual(isUsed ? ["math"] : []);
});
