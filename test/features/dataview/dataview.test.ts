import { beforeAll, describe, expect, it } from "vitest";
import { bodyAt, filesHolding, problemsOf } from "../../support/html.ts";
import { buildVault, PNG, textsOf } from "../../support/vault.ts";

const fence = (query: string) => `\`\`\`dataview\n${query}\n\`\`\`\n`;

const GARDEN = {
  "beds/North.md": `---
Sown On: 2025-03-01
keeper: "[[Ada]]"
rest: 2 weeks
---
size:: 12
**Soil Type**:: clay
#veg/root [crop:: leek] and (crop:: beet), near [[South]]
rows:: 1, 2, 3
- depth:: 30

## To do...
- [ ] weed #soon 📅 2025-04-02 ^weed
  - [x] borrow a hoe [cost:: 4]
  - a remark
- [x] dig ✅ 2025-03-02
  - [ ] clean up
- [-] mulch
`,
  "beds/South.md": "---\nsize: 30\ntags: [veg]\ncrop: pea\nрост: 5\n---\n[[Nowhere]]",
  "beds/2025-02-03 West.md": "size:: large\n#herb",
  "Ada.md": "---\nage: 36\nday: '[[2024-01-05]]'\nCle\u0301: 4\nmotto: |\n  # Dig\n\n  - *deep*\n---\n[[North]]",
};

const LISTS: [query: string, items: string[]][] = [
  ["LIST FROM #veg", ["North", "South"]],
  ['LIST FROM "beds" and -#veg', ["2025-02-03 West"]],
  ['list from (#herb or #veg/root) and !"beds/North"', ["2025-02-03 West"]],
  ['LIST FROM -"beds" and -"q"', ["Ada"]],
  ["LIST FROM [[Ada]]", ["North", "fields"]],
  ["LIST FROM [[Nowhere]]", ["South"]],
  ["LIST FROM outgoing([[North]])", ["Ada", "South"]],
  ["LIST size FROM #veg // both\nSORT size DESC\nLIMIT 1", ["South: 30"]],
  ["LIST FROM #veg LIMIT 1 SORT size DESC", ["North"]],
  ["LIST\nSORT age DESC LIMIT 1", ["Ada"]],
  ['LIST size - 2 FROM "beds"', ["North: 10", "South: 28"]],
  ["LIST WITHOUT ID crop FROM #veg FLATTEN crop SORT crop", ["beet", "leek", "pea"]],
  ['LIST length(rows) FROM "beds" GROUP BY typeof(size)', ["number: 2", "string: 1"]],
  ["LIST WHERE рост = 5", ["South"]],
  ["LIST WHERE file.day = date(2025-02-03)", ["2025-02-03 West"]],
];

const VALUES: [expression: string, shown: string][] = [
  ["1 + 2 * 3", "7"],
  ["string(true or false and false)", "false"],
  ["[[North]].sown-on + dur(1 day)", "March 02, 2025"],
  ['[[North]]["Sown On"].month', "3"],
  ["[[North]].rest.days", "14"],
  ["[[North]].keeper.age", "36"],
  ["[[North]].soil-type", "clay"],
  ["sum([[North]].rows) + [[North]].depth", "36"],
  ["[[North]].cost", "-"],
  ["[[North]].file.tags", "#veg/root, #veg, #soon"],
  ["[[North]].file.inlinks", "Ada"],
  ['typeof([[North]].file.frontmatter["Sown On"])', "string"],
  ["[[North]].file.tasks.status", ", x, x, , -"],
  ["[[North]].file.tasks.fullyCompleted", "false, true, false, false, false"],
  ["[[North]].file.tasks[0].due.day + [[North]].file.tasks[2].completion.month", "5"],
  ["[[North]].file.tasks[0].tags", "#soon"],
  ["meta([[North]].file.tasks[0].section).subpath", "To do"],
  ["[[North]].file.tasks[0].blockId", "weed"],
  ["length([[North]].file.lists)", "7"],
  ["map([[1, 2], [3]], (pair) => { a: pair[0] }.a)", "1, 3"],
  ["[[Ada]].file.day", "January 05, 2024"],
  ["[[Ada]].Cl\u00e9 + [[Ada]].cle\u0301", "8"],
  ['contains(string([[Nowhere|Ada]]), "[")', "false"],
  ["[[Nowhere]].size", "-"],
  ["[[Ada]].motto", "# Dig - deep"],
];

const CODE = ["==", "=> this.x", "=SUM(A1)", "=sum(A1:A3)", "=sum(A1)", "= 5", "= foo(bar)", "= max(a, b)"];

describe("Dataview", () => {
  let site: Awaited<ReturnType<typeof buildVault>>;
  beforeAll(async () => {
    site = await buildVault({
      ...GARDEN,
      ...Object.fromEntries(LISTS.map(([query], at) => [`q/list${at}.md`, fence(query)])),
      "q/values.md": VALUES.map(([expression]) => `- \`= ${expression}\``).join("\n"),
      "q/code.md": CODE.map((code) => `\`${code}\``).join(" "),
      "q/table.md": fence('TABLE size*2*1, crop AS "**Crops**" FROM #veg'),
      "q/tasks.md": fence("TASK WHERE !checked AND size = 12 GROUP BY file.link"),
      "q/calendar.md": fence('CALENDAR file.day FROM "beds"'),
      "q/fields.md": "[a:: **b** [[Ada]]] (c:: d) (std::vector) `[e:: f]` \\[g:: h]",
    });
  });

  it.each(LISTS.map((row, at) => [...row, at] as const))("%s", (_query, items, at) => {
    expect(bodyAt(site, `/q/list${at}/`).texts(".list-view-ul li")).toEqual(items);
  });

  it.each(VALUES.map((row, at) => [...row, at] as const))("= %s", (_expression, shown, at) => {
    expect(bodyAt(site, "/q/values/").all("li")[at]!.one("span.dataview").text).toBe(shown);
  });

  it("leaves other code that starts with = alone, without a warning", () => {
    expect(bodyAt(site, "/q/code/").texts("code")).toEqual(CODE);
    expect(problemsOf(site.report).filter((problem) => problem.includes("query"))).toEqual([]);
  });

  it("makes a table, with lists in its cells", () => {
    const table = bodyAt(site, "/q/table/").one(".dataview table");
    expect(table.texts("th")).toEqual(["File 2", "size*2*1", "Crops"]);
    expect(table.texts("td")).toEqual(["North", "24", "leek beet", "South", "60", "pea"]);
    expect(table.targets("td a")).toEqual(["/beds/north/", "/beds/south/"]);
  });

  it("shows a task with all its subtasks, and a subtask without its parent", () => {
    const body = bodyAt(site, "/q/tasks/");
    expect(body.texts("h4")).toEqual(["North 2"]);
    expect(body.all("li").map((item) => item.attribute("data-task"))).toEqual([" ", "x", undefined, " "]);
    expect(body.texts("li li")).toEqual(["borrow a hoe cost 4", "a remark"]);
  });

  it("puts a note on its day of the month", () => {
    const month = bodyAt(site, "/q/calendar/").one("table");
    expect(month.one("caption").text).toBe("February 2025");
    expect(month.texts("td").slice(4, 7)).toEqual(["", "1", "2"]);
    expect(month.all("td")[7]!.targets("a")).toEqual(["/beds/2025-02-03-west/"]);
  });

  it("shows fields in brackets, and no code as one", () => {
    const body = bodyAt(site, "/q/fields/");
    expect(body.text).toBe("a b Ada d (std::vector) [e:: f] [g:: h]");
    expect(body.targets(".inline-field-value a")).toEqual(["/ada/"]);
  });

  it("shows a picture with a width that is joined to text", async () => {
    const vault = await buildVault({
      "leaf.png": PNG,
      "Q.md": '`= "A " + embed(link("leaf.png", "50")) + this.file.name`',
    });
    expect(bodyAt(vault, "/q/").targets('img[width="50"]')).toEqual(["/leaf.png"]);
  });

  it("publishes a picture whose embed is put together from parts", async () => {
    const vault = await buildVault({
      "leaf.png": PNG,
      "Q.md": '---\ncover: leaf.png\n---\n`= "!" + "[[" + this.cover + "]]"`',
    });
    expect(bodyAt(vault, "/q/").targets("img")).toEqual(["/leaf.png"]);
  });

  it("names the line of a fault, and builds the rest", async () => {
    const { report } = await buildVault({
      "a.md": fence("LIST\nWHERE (1 +\n"),
      "b.md": fence("LIST\n\nWHERE lenght(x)"),
      "c.md": fence(`LIST ${"(".repeat(5000)}`),
      "d.md": "text\n`= this.file.name +`",
      "e.md": fence(`LIST 1${" + 1".repeat(20_000)}`),
    });
    expect(problemsOf(report)).toEqual(["a.md:3", "b.md:4", "c.md:2", "d.md:2"].map((at) => `warning query ${at}`));
  });

  it("shows nothing of a private note or a comment, even as plain text", async () => {
    const plain = (value: string) => `replace(replace(replace(string(${value}), "[", " "), "%", " "), "<", " ")`;
    const columns = ["file", "file.outlinks", "map(file.outlinks, (l) => meta(l))", "meta(by)", "note", "also", "hid"];
    const build = (secret: string) =>
      buildVault({
        "xyzzy.md": `---\npublish: false\n---\n${secret}\n- [ ] [[Log]]`,
        "Log.md": `---
by: "[[xyzzy|a friend]]"
note: "see [[xyzzy#Part|her]] %% ${secret.replaceAll("\n", " ")} %%"
---
%%
hid:: ${secret}
%%
also:: [him](xyzzy.md "title") <a href="xyzzy">them</a>

$$
x
% ${secret.replaceAll("\n", "\n% ")}
$$

- [ ] call [[xyzzy|Sam]] $y % ${secret.replaceAll("\n", " ")}$
`,
        "Index.md":
          fence(`TABLE ${columns.map(plain).join(", ")} FROM "Log"`) + fence("TASK") + fence("LIST FROM [[xyzzy]]"),
      });
    const [one, other] = [await build("xyzzy"), await build("xyzzy\nand more")];
    expect(bodyAt(one, "/").text).toMatch(/call Sam.*a friend.*see her.*him.*them/);
    expect(bodyAt(one, "/").all(".list-view-ul")).toEqual([]);
    expect(filesHolding(one, "xyzzy")).toEqual([]);
    expect(textsOf(other.out)).toEqual(textsOf(one.out));
  });
});
