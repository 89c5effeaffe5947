import { expect, test } from "vitest";
import { bodyAt, filesHolding, pageAt, problemsOf } from "../support/html.ts";
import { previewVault } from "../support/preview.ts";
import { buildVault } from "../support/vault.ts";
import { customFiles } from "./support.ts";

const KIT = customFiles({
  "macros/kit.njk": `{% macro say(word, end="") %}<q>{{ word }}{{ end }}</q>{% endmacro %}
{% macro box(title) %}<aside title="{{ title }}">{{ caller() }}</aside>{% endmacro %}
{% macro to(name) %}<a href="{{ url(name) }}">{{ page.title }}</a>{% endmacro %}`,
});
const bodyOf = async (text: string, more = {}) =>
  bodyAt(await buildVault({ "Kale.md": text, ...KIT, ...more }), "/kale/");

test("a macro works wherever text does", async () => {
  const places = [
    "A @.",
    "## @",
    "| h |\n| - |\n| @ |",
    "> [!note] @\n> @",
    "- [ ] **@**",
    "[@](https://site.test)",
    "<span>@</span> <code>x</code> @",
    "![[Part#Lower]]",
    "Foot[^1]\n\n[^1]: @",
  ];
  const body = await bodyOf(places.join("\n\n").replaceAll("@", '{{ say("hi") }}'), {
    "Part.md": '{{ say("upper") }}\n\n# Lower\n{{ say("hi") }}',
  });
  expect(body.texts("q")).toEqual(Array(11).fill("hi"));
});

test("a body is Markdown, and may hold other calls", async () => {
  const body = await bodyOf(`{% call box("a") %}
- [[Kale]]
{% endcall %}

> [!tip]
> {% call box("b") %}
> {% call box("c") %}
> | h |
> | - |
> | {{ say(1) }} |
> {% endcall %}
> {% endcall %}`);
  expect(body.targets('aside[title="a"] li a')).toEqual(["/kale/"]);
  expect(body.texts('.callout aside[title="b"] aside[title="c"] td q')).toEqual(["1"]);
});

test("arguments are values, whatever they hold or are called", async () => {
  const body = await bodyOf(`{{ say("<b>{{ 1 + 1 }} $a$ *b* [[c]]", end='\\'', not=1, true=2) }} {{ say([1, -2.5]) }}`);
  expect(body.texts("q")).toEqual(["<b>{{ 1 + 1 }} $a$ *b* [[c]]'", "1,-2.5"]);
});

test("nothing else is expanded", async () => {
  const texts = ["{{ 1 + 1 }}", "{{ other(1) }}", "{{ say(page.title) }}", "{{ say(1) | upper }}", "{% if a %}"];
  const places = [
    "`@`",
    "```\n@\n```",
    "    @",
    "$@$",
    "$$\n@\n$$",
    "%% @ %%",
    "<!-- @ -->",
    "a <code>@</code>",
    "\\@",
  ];
  const body = await bodyOf([...texts, ...places].join("\n\n").replaceAll("@", "{{ say(1) }}"));
  expect(body.all("q")).toEqual([]);
  expect(body.texts("p").slice(0, texts.length)).toEqual(texts);
});

test("a comment in an argument stays private", async () => {
  const site = await buildVault({ "Kale.md": '{{ say("a %%zebra%% b") }} {{ say("a <!-- zebra --> b") }}', ...KIT });
  expect(filesHolding(site, "zebra")).toEqual([]);
});

test("a body without an end is text, with a warning", async () => {
  const site = await buildVault({ "Kale.md": 'a\n\n{% call box("a") %}\nrest', ...KIT });
  expect(problemsOf(site.report)).toEqual(["warning macro Kale.md:3"]);
  expect(bodyAt(site, "/kale/").text).toBe('a {% call box("a") %} rest');
});

test("a call in a heading or beside a link leaves the outline and backlinks whole", async () => {
  const site = await buildVault({ "Kale.md": "## A {{ say(1) }}\n## B", "Leek.md": "[[Kale]] {{ say(1) }}", ...KIT });
  expect(pageAt(site, "/kale/").texts(".outline li")).toEqual(["A", "B"]);
  expect(pageAt(site, "/kale/").one(".backlinks").text).toMatch(/^[\w ]+$/);
});

test("the feed has a macro's output, with whole addresses", async () => {
  const { preview } = await previewVault({
    "coldframe.yaml": "baseUrl: https://site.test/",
    "Kale.md": '{{ to("Leek") }}',
    "Leek.md": "",
    ...KIT,
  });
  expect((await preview.get("/feed.xml")).text).toMatch(/href=\S+https:\/\/site\.test\/leek\/\S+Kale/);
});

test("a broken macro is an error at its own line", async () => {
  const broken = customFiles({ "macros/kit.njk": "{% macro say() %}\n{{ sow() }}\n{% endmacro %}" });
  await expect(buildVault({ "Kale.md": "{{ say() }}", ...broken })).rejects.toMatchObject({
    diagnostics: [{ code: "template", file: ".coldframe/macros/kit.njk", line: 2 }],
  });
});
