import { beforeAll, expect, it, vi } from "vitest";
import { bodyAt } from "../../support/html.ts";
import { buildVault, PNG } from "../../support/vault.ts";

/** What the manual leaves out, as others have recorded it from the app. */
const OBSERVED = String.raw`["abc".contains("B"), "abc".containsAll("A", "c"), "abc".startsWith("A")] ⇒ true, true, false
["Abc".LOWER(), file.NAME, sown.YEAR, formula.TWO] ⇒ abc, Kale, 2025, 2
[author.lower(), author.length, author == "Ada", file == "Beds/North/Kale.md"] ⇒ ada, 3, true, true
[sown + "10h" == sown, sown + "10h" == sown + "11h", sown + "1d" == sown] ⇒ true, false, false
[[sown, "2024-03-01"].earliest(), [sown, 1].latest(), [1].latest() == null] ⇒ 2024-03-01, 2025-05-27, true
[{"a": 1, "b": 2}.map(value + 1), {"a": 1, "b": 2}.filter(key == "b").keys()] ⇒ 2, 3, b
date("1970-01-02").timestamp ⇒ 86400000
`;

/** Each expression with its value, from the examples and descriptions in Obsidian's manual. The row is Kale. */
const EXAMPLES: [expression: string, value: string][] = String.raw`
escapeHTML("<b>&") ⇒ &lt;b&gt;&amp;
date("2025-01-01 12:00:00").hour ⇒ 12
now() + (duration('1d') * 2) ⇒ 2026-01-02T23:59:59
(duration('5h') * 2).hours ⇒ 10
file(link("[[Ada]]")).path ⇒ People/Ada.md
file("People/Ada.md").basename ⇒ Ada
html("<b>a</b>").isType("html") ⇒ true
if(true, "Modified", "Unmodified") ⇒ Modified
if(missing, "Modified", "Unmodified") ⇒ Unmodified
if(false, 1) == null ⇒ true
image("leaf.png").isType("image") ⇒ true
icon("arrow-right").isType("icon") ⇒ true
link("Ada", "display") ⇒ [[Ada|display]]
list("value") == ["value"] && list("value").length == 1 ⇒ true
list([1, 2]).length ⇒ 2
max(1, 5, 3) ⇒ 5
min(4, 2, 3) ⇒ 2
number("3.4") + 1 ⇒ 4.4
number(true) ⇒ 1
number(date("1970-01-02")) ⇒ 86400000
today() ⇒ 2025-12-31
random() >= 0 && random() < 1 && random() != random() ⇒ true
1.isTruthy() ⇒ true
"example".isType("string") && true.isType("boolean") && !1.isType("string") ⇒ true
123.toString() + 4 ⇒ 1234
[now().year, now().month, now().day, now().hour, now().minute, now().second, now().millisecond] ⇒ 2025, 12, 31, 23, 59, 59, 0
now().date().format("YYYY-MM-DD HH:mm:ss") ⇒ 2025-12-31 00:00:00
sown.format("YYYY-MM-DD") ⇒ 2025-05-27
sown.format("dddd, MMMM Do YYYY, h:mm a [in Q]Q DDDD E") ⇒ Tuesday, May 27th 2025, 12:00 am in Q2 147 2
date("2022-01-02").format("gggg-ww GGGG-[W]WW LL") ⇒ 2022-02 2021-W52 January 2, 2022
now().time() ⇒ 23:59:59
(now() - "3d").relative() ⇒ 3 days ago
sown.isEmpty() ⇒ false
"hello".length ⇒ 5
["hello".contains("ell"), "hello".contains("x")] ⇒ true, false
["hello".containsAll("h", "e"), "hello".containsAll("h", "x")] ⇒ true, false
["hello".containsAny("x", "y", "e"), "hello".containsAny("x")] ⇒ true, false
["hello".endsWith("lo"), "hello".endsWith("he")] ⇒ true, false
["hello".startsWith("he"), "hello".startsWith("lo")] ⇒ true, false
["Hello world".isEmpty(), "".isEmpty(), missing.isEmpty()] ⇒ false, true, true
"HeLLo".lower() ⇒ hello
"a:b:c:d".replace(/:/, "-") ⇒ a-b:c:d
"a:b:c:d".replace(/:/g, "-") ⇒ a-b-c-d
"a:b:c:d".replace(":", "-") ⇒ a-b-c-d
"John Smith".replace(/(\w+) (\w+)/, "$2, $1") ⇒ Smith, John
"123".repeat(2) ⇒ 123123
"hello".reverse() ⇒ olleh
["hello".slice(1, 4), "hello".slice(3)] ⇒ ell, lo
"a,b,c,d".split(",", 3) ⇒ a, b, c
"a,b,c,d".split(/,/, 3) ⇒ a, b, c
"hello world".title() ⇒ Hello World
"(" + "  hi  ".trim() + ")" ⇒ (hi)
(-5).abs() ⇒ 5
(2.1).ceil() ⇒ 3
(2.9).floor() ⇒ 2
5.isEmpty() ⇒ false
[(2.5).round(), (2.3333).round(2)] ⇒ 3, 2.33
(3.14159).toFixed(2) ⇒ 3.14
[[1,2,3].contains(2), [1,2,3].contains(4)] ⇒ true, false
[[1,2,3].containsAll(2,3), [1,2,3].containsAll(3,4)] ⇒ true, false
[[1,2,3].containsAny(3,4), [1,2,3].containsAny(4)] ⇒ true, false
[1,2,3,4].filter(value > 2) ⇒ 3, 4
[1,[2,3]].flat().length ⇒ 3
[[1,2,3].isEmpty(), [].isEmpty()] ⇒ false, true
[1,2,3].join(",") ⇒ 1,2,3
[1,2,3,4].map(value + 1) ⇒ 2, 3, 4, 5
["a","b"].map(index) ⇒ 0, 1
[1,2,3].reduce(acc + value, 0) ⇒ 6
[1,"x",7,3].filter(value.isType("number")).reduce(if(acc == null || value > acc, value, acc), null) ⇒ 7
[1,2,3].reverse() ⇒ 3, 2, 1
[1,2,3,4].slice(1,3) ⇒ 2, 3
[3, 1, 2].sort() ⇒ 1, 2, 3
["c", "a", "b"].sort() ⇒ a, b, c
[1,2,2,3].unique() ⇒ 1, 2, 3
[1,2,2].mean().round(3) ⇒ 1.667
list(author)[0].asFile().properties.icon ⇒ cog
[link("Kale").linksTo(file("Ada")), author.linksTo(file)] ⇒ true, false
[file.name, file.basename, file.path, file.folder, file.ext] ⇒ Kale, Kale, Beds/North/Kale.md, Beds/North, md
file("leaf.png").size ⇒ ${PNG.length}
[file.properties.price, note.price, note["price"], price] ⇒ 3, 3, 3, 3
file.tags ⇒ #crop/leaf, #hardy
[file.links.length, file.links.contains(author), file.embeds] ⇒ 3, true, [[leaf.png]]
file("Ada").backlinks.map(value.asFile().name) ⇒ Kale
[file.ctime, file.mtime] ⇒ 2024-02-03, 2024-04-05
file.file.asLink("x") ⇒ [[Beds/North/Kale|x]]
[file.hasLink("Ada"), file.hasLink("Textbook"), file.hasLink(this)] ⇒ true, true, false
[file.hasProperty("price"), file.hasProperty("constructor")] ⇒ true, false
[file.hasTag("x", "crop"), file.hasTag("#Hardy"), file.hasTag("cro")] ⇒ true, true, false
[file.inFolder("Beds"), file.inFolder("Bed")] ⇒ true, false
[{}.isEmpty(), {"a": 1}.isEmpty()] ⇒ true, false
[{"a": 1, "b": 2}.keys(), {"a": 1, "b": 2}.values()] ⇒ a, b, 1, 2
[/abc/.matches("abcde"), /abc/.matches("ab")] ⇒ true, false
[size.width, size["width"], [5, 6][0]] ⇒ 40, 40, 5
[1 + 2 * 3, (1 + 2) * 3, 7 % 4, 8 / 2 / 2, 5 - 2 - 1] ⇒ 7, 9, 3, 2, 2
[1 < 2, 2 <= 2, 1 >= 2, "6.00" > 5, missing < 1, 1 != 2, true || false && false] ⇒ true, true, false, true, false, true, true
date("2024-12-01") + "1M" + "4h" + "3m" ⇒ 2025-01-01T04:03:00
[sown + "2w", sown - "1 year", sown + "2 days" - "60 seconds"] ⇒ 2025-06-10, 2024-05-27, 2025-05-28T23:59:00
(now() + "1d") - now() ⇒ 86400000
((sown + "3d" - sown) / 86400000).round() ⇒ 3
[(sown - date("2000-05-27")).years, (sown - date("2000-05-28")).years.floor()] ⇒ 25, 24
[sown < now(), sown > now() - "1 week", sown == "2025-05-27"] ⇒ true, false, true
[author == file("Ada"), author == link("People/Ada"), author == this, link("No") == link("No")] ⇒ true, true, false, true
"by " + link("Nowhere", "Ada") ⇒ by Ada
[this.file.name, this.least] ⇒ Sums, 10
[weight + 1, code.isType("string")] ⇒ 3, true
[missing + "2w", missing * 2, missing.toFixed(2)].map(value == null) ⇒ true, true, true
${OBSERVED}`
  .trim()
  .split("\n")
  .map((line) => line.split(" ⇒ ") as [string, string]);

let cells: string[];
let messages: string[];
beforeAll(async () => {
  vi.stubEnv("SOURCE_DATE_EPOCH", String(Date.UTC(2025, 11, 31, 23, 59, 59) / 1000));
  const base = {
    filters: 'file.name == "Kale"',
    // The bars keep a link in the result from being shown as one.
    formulas: {
      two: "2",
      ...Object.fromEntries(EXAMPLES.map(([source], at) => [at, `(${source}).toString().replace("[", "¦")`])),
    },
    views: [{ type: "table", order: EXAMPLES.map((_, at) => `formula.${at}`) }],
  };
  const site = await buildVault({
    ".obsidian/types.json": '{"types":{"weight":"number","code":"text"}}',
    "Beds/North/Kale.md": `---\nprice: 3\nweight: "2"\ncode: 2020-01-01\nsown: 2025-05-27\nauthor: "[[Ada]]"\nsize: {width: 40}
tags: [crop/leaf]\ncreated: 2024-02-03\nmodified: 2024-04-05\n---\n#hardy [[Textbook]] ![[leaf.png]]`,
    "People/Ada.md": "---\nicon: cog\n---",
    "leaf.png": PNG,
    "Sums.md": `---\nleast: 10\n---\n~~~base\n${JSON.stringify(base)}\n~~~`,
  });
  vi.unstubAllEnvs();
  cells = bodyAt(site, "/sums/").texts("td");
  messages = site.report.diagnostics.filter(({ code }) => code === "query").map(({ message }) => message);
});

it("runs every example without a warning", () => expect(messages).toEqual([]));

it.each(EXAMPLES.map(([source, value], at) => ({ source, value, at })))("$source gives $value", ({ value, at }) => {
  expect(cells[at]!.replaceAll("¦", "[")).toBe(value);
});
