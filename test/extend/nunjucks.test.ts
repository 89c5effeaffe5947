import { expect, test } from "vitest";
import { Database } from "../../src/incremental/database.ts";
import { Templates, type TemplatesInput } from "../../src/render/templates/templates.ts";

/** Renders `kit/page.njk`, with no vault around it. */
async function render(source: string, variables = {}, language = "en") {
  const files = { "kit/page.njk": source, "kit/part.njk": "part", "top.njk": "top" };
  const custom = Object.entries(files).map(([name, text]) => ({ name, file: name, diskPath: "", source: text }));
  const database = new Database();
  const templates = new Templates({ theme: [], custom, language, filters: {} } as TemplatesInput, database);
  return database.run(() => templates.render("kit/page.njk", { variables, helpers: () => expect.unreachable() }));
}

test.each([
  ['{% include "./part.njk" %} {% include "../top.njk" %}', "part top"],
  ['[{{ gone | join(", ") }}{{ gone | first }}{{ gone | trim }}{{ gone | selectattr("a") }}]', "[]"],
  ['{{ "Ann" | join(", ") }} {{ [1, 2] | join("+") }} {{ 3 | upper }}', "Ann 1+2 3"],
  ['{{ "<b>" | safe | trim }}{{ "<b>" | trim }}', "<b>&lt;b&gt;"],
  ['{{ "</script>" | dump | safe }}', '"\\u003c/script>"'],
  ['{{ "1e2" | int(0, 16) }} {{ "soon" | float(7) }}', "482 7"],
  [
    '{{ "14.03.2025" | date("iso") }} {{ "14 Mar 2025" | date("iso") }} {{ "1/2/2025" | date }}',
    "2025-03-14 2025-03-14 1/2/2025",
  ],
])("%s gives %s", async (source, html) => {
  expect(await render(source)).toBe(html);
});

test.each([
  ["1,50", "en", "1.5"],
  ["1,200", "en", "1200"],
  ["1,200", "de", "1.2"],
  ["3.142", "en", "3.142"],
  ["-€1.234,5", "en", "-1234.5"],
  ["1,234,567.5 kg", "de", "1234567.5"],
  ["1\u00a0234,5", "fr", "1234.5"],
  ["１２", "ja", "12"],
  ["1.5E+03", "en", "1500"],
])("%s, on a site in %s, is the number %s", async (cell, language, number) => {
  expect(await render("{{ cell | float }}", { cell }, language)).toBe(number);
});

test.each([
  ['{{ "1.200" | float }}', "as 1200 or as 1,200"],
  ["{{ data }}", "a whole folder of data"],
  ['{% include "./page.njk" %}', "itself without end"],
  ['{% from "top.njk" import row %}', 'no macro "row"'],
  ['{% if "a" in gone %}{% endif %}', "no list and no text"],
  ["{% asyncEach process in [] %}{% else %}{{ process.version }}{% endeach %}", "asyncEach"],
  ['{% set "__proto__" = [] %}{{ concat()[0].env }}', "no name that a template can use"],
  ['{% set "..proto.." = [] %}{{ concat()[0].env }}', 'no macro or helper "concat"'],
  [
    '{% macro m(concat) %}{{ concat()[0].env }}{% endmacro %}{{ m("__proto__"=[]) }}',
    "no name that a template can use",
  ],
])("%s is an error at its line", async (source, words) => {
  await expect(render(`\n${source}`, { data: Object.create(null) }, "de")).rejects.toMatchObject({
    diagnostics: [{ file: "kit/page.njk", line: 2, message: expect.stringContaining(words) }],
  });
});

test("a function is not handed the engine as its `this`", async () => {
  function receiver(this: unknown) {
    return typeof this;
  }
  expect(await render("{{ receiver() }}", { receiver })).toBe("undefined");
});

test("a count with a point between its thousands is not cut short", async () => {
  await expect(render('{{ "1.200" | int }}')).rejects.toThrow("as 1200 or as 1.2000");
});
