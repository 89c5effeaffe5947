import fc from "fast-check";
import { defaultTreeAdapter, html, parseFragment, serialize } from "parse5";
import { expect, test } from "vitest";
import { parseWellFormed } from "../../src/markdown/html/well-formed.ts";

const NAMES = "a b button code font span p h1 h2 div ul ol li blockquote center table pre svg".split(" ");
// prettier-ignore
const ATTRIBUTES = [
  "", "", "", " id=a-1", ' id="b"', " hidden", ' \x031=""', ' title="a &amp;lt; <b> c=d"', ' title="x" title="y"',
  ' href="a?b&copy=c"', " ID='c'", " /",
];
// prettier-ignore
const LEAVES = [
  "a", "a b", " ", "\n", "é😀", "&amp;lt;", "&quot;>", "\x011\x02", "\ufeff", "<br>", '<img src="a">', "&copy;", "\r", "\0",
  "<", "</p>", "<b>", "</br>",
];

const { fragment } = fc.letrec<{ fragment: string; element: string }>((tie) => ({
  fragment: fc
    .array(fc.oneof({ maxDepth: 4 }, fc.constantFrom(...LEAVES), tie("element"), tie("element")), { maxLength: 2 })
    .map((parts) => parts.join("")),
  element: fc
    .tuple(fc.constantFrom(...NAMES), fc.constantFrom(...ATTRIBUTES), tie("fragment"))
    .map(([name, attributes, inside]) => `<${name}${attributes}>${inside}</${name}>`),
}));

test("the quick parser gives the full parser's tree, or none", () => {
  const context = defaultTreeAdapter.createElement("div", html.NS.HTML, []);
  let accepted = 0;
  const property = fc.property(fragment, (source) => {
    const quick = parseWellFormed(source);
    if (!quick) return;
    if (source.includes("</")) accepted++;
    expect(serialize(quick)).toBe(serialize(parseFragment(context, source, {})));
  });
  fc.assert(property, { seed: 1, numRuns: 10_000 });
  expect(accepted).toBeGreaterThan(300);
});

test.each([
  "<p><div></div></p>",
  "<h1><h2></h2></h1>",
  "<a><b><a></a></b></a>",
  "<ul><li><div><li></li></div></li></ul>",
  "<b><i></b></i>",
  "<b>",
])("%s needs mending, and is left to the full parser", (source) => {
  expect(parseWellFormed(source)).toBeUndefined();
});
