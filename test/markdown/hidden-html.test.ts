import { expect, test } from "vitest";
import { compile } from "../markdown/helpers.ts";
import { filesHolding } from "../support/html.ts";
import { buildVault } from "../support/vault.ts";

const HIDDEN = [
  "<span hidden>plugh</span>",
  '<span style="display:none">plugh</span>',
  "<SPAN STYLE='color: red; DISPLAY : None !important'>*plugh* <span>`plugh`</span> #plugh</SPAN>",
  '<b style="visibility: hidden">[[Leek|plugh]]</b>',
  "<template>plugh</template>",
  '<a href="Leek" hidden>plugh</a>',
  '<a href="Leek" style="display: none">plugh</a>',
  "\n\n<div hidden>\n\n## plugh\n\n<div>plugh</div>\n\n- plugh\n\n</div>\n\n",
  "\n\n<form hidden>plugh</form>\n\n",
];

test.each(HIDDEN)("%j is no part of a note's text", async (hidden) => {
  for (const html of ["safe", "trusted"] as const) {
    const { text, summary, headings, tags } = await compile(`# Bed ${hidden}\n\nWarm ${hidden} day.`, { html });
    expect(JSON.stringify([text, summary, tags, headings.map(({ text, id }) => [text, id])])).not.toContain("plugh");
    expect(text).toMatch(/Warm\s+day/);
  }
});

test.each([
  '<span title="a hidden one" class="hidden" aria-hidden="true">a</span>',
  '<span style="overflow: hidden; border: none">a</span>',
  '<img hidden src="b.png">a',
  "```mermaid\ngraph TD\nLeek\nclass Leek internal-link\n```\na",
])("%j hides no text", async (source) => {
  expect((await compile(source)).text.trim()).toBe("a");
});

test("hidden text is in its own page's body, and in no other file", async () => {
  const site = await buildVault({
    "Log.md": `Warm <i hidden>plugh</i> day for [[Leek]].\n\n${HIDDEN.join(" ")}`,
    "Leek.md": "Leek.",
  });
  expect(filesHolding(site, "plugh")).toEqual([expect.stringMatching(/log\/index.html$/)]);
  expect(site.read("/log/").replace(/<article[^]*<\/article>/, "")).not.toContain("plugh");
});
