import { expect, it, vi } from "vitest";
import { buildVault, TestVault, textsOf, type Files } from "../support/vault.ts";

const planner = vi.hoisted(() => ({ isOff: false, uses: 0 }));
vi.mock("../../src/query/planner.ts", async (importOriginal) => {
  const real = await importOriginal<typeof import("../../src/query/planner.ts")>();
  const select: typeof real.select = (...args) => {
    const rows = planner.isOff ? undefined : real.select(...args);
    if (rows) planner.uses++;
    return rows;
  };
  return { ...real, select };
});

const NOTES = 40;
const SEEDS = Array.from({ length: Number(process.env.QUERY_SEEDS ?? 2) }, (_, at) => at + 1);
const fence = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\``;
const day = (at: number) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(0, 10);
const pathOf = (at: number) => `${at % 5 ? "Days" : "Other"}/${day(at)}.md`;

/** Notes whose fields are of every type, and queries that compare them in every way. */
function generator(seed: number) {
  let state = seed * 7919;
  const below = (count: number) => (state = (state * 48271) % 2147483647) % count;
  const pick = <Item>(...items: Item[]) => items[below(items.length)]!;
  const some = (most: number, make: () => string) => Array.from({ length: below(most + 1) }, make);
  const near = () => day(below(8));
  const word = () => pick("kale", "Kale", "kale pie", "pie", "ΟΔΟΣ", "straße", "2", "true", "herb", "#herb", "1d");
  const scalar = (): string =>
    pick(
      near(),
      near(),
      `${near()}T10:30`,
      `"${word()}"`,
      `"${word()}"`,
      `${below(4)}`,
      `${below(4)}`,
      "true",
      "false",
      "null",
      '""',
      `"[[${near()}]]"`,
      `"[[${near()}#Log]]"`,
      '"[[Nowhere]]"',
      `"Days/${near()}"`,
      '"2 days"',
      ".nan",
    );
  const value = () =>
    pick(scalar(), scalar(), scalar(), scalar(), `[${some(3, scalar).join(", ")}]`, `{ kale: ${scalar()} }`);

  const joined = (test: () => string, ...joins: string[]): string =>
    pick(
      test,
      test,
      () => `${test()} ${pick(...joins)} ${test()}`,
      () => `${test()} ${joins[0]} (${test()} ${pick(...joins)} ${test()})`,
    )();

  function dataview() {
    const field = () =>
      pick(
        "a",
        "a",
        "b",
        "n",
        "due",
        "file.day",
        "file.name",
        "file.link",
        "file",
        "file.outlinks",
        "file.tags",
        "a.year",
        "n * a",
        "date(a)",
        "link(b)",
        'split(a, " +")',
        "L.text",
      );
    const fixed = () =>
      pick(
        `this.${pick("a", "b", "n", "file.day", "file.name", "file.link", "file.outlinks", "file")}`,
        "this.a",
        `date(${near()})`,
        `"${word()}"`,
        "2",
        "null",
        `[[${near()}]]`,
        "this.a - 1",
      );
    const pair = () => pick([field(), fixed()], [field(), fixed()], [fixed(), field()]);
    const test = (): string =>
      pick(
        pair().join(` ${pick("=", "=", "!=", "<", "<=", ">", ">=")} `),
        pair().join(" = "),
        `${pick("(%) ", "(%).days ").replace("%", pick("file.day - this.due", "this.file.day - due", "a - this.due"))}${pick("=", "<", ">=")} ${pick("3", "-2", "31", "dur(3 days)", "dur(1 month)")}`,
        `${pick("", "", "!")}${pick("contains", "icontains", "econtains", "startswith")}(${pair().join(", ")})`,
        `${pick("any", "filter")}(${pick("a", "file.tasks.due", "file.outlinks")}, (x) => x ${pick("=", ">")} ${fixed()})`,
        pick(field(), `!${field()}`, "nothing(a)"),
      );
    const where = () => `WHERE ${joined(test, "and", "or")}`;
    const sort = () => `SORT ${[field(), ...some(1, field)].map((key) => key + pick("", " DESC")).join(", ")}`;
    const start = `${pick("LIST", "TASK", "TABLE a")} ${pick("", "", 'FROM "Days"', "FROM -#herb/sage")}`;
    const flatten = pick("", "", "", "FLATTEN file.lists AS L", "WHERE n FLATTEN a");
    const commands = pick([where], [where, where], [where, sort], [where, sort], [sort, where, sort]).map((make) =>
      make(),
    );
    return fence("dataview", [start, flatten, ...commands, pick("", `LIMIT ${1 + below(3)}`)].join("\n"));
  }

  function base() {
    const field = () =>
      pick(
        "a",
        "a",
        "b",
        "n",
        "due",
        "file",
        "file.name",
        "file.tags",
        "file.links",
        "list(a)",
        "date(a)",
        "formula.twice",
        "formula.gap",
      );
    const fixed = () =>
      pick(
        `this.${pick("a", "b", "n", "due", "file.name", "file.links", "file.tags")}`,
        "this.a",
        "this",
        `"${near()}"`,
        `"${word()}"`,
        "2",
        "null",
        'duration("1d")',
        "date(this.b)",
      );
    const pair = () => pick([field(), fixed()], [field(), fixed()], [fixed(), field()]);
    const test = (): string =>
      pick(
        pair().join(` ${pick("==", "!=", "<", "<=", ">", ">=")} `),
        pair().join(" == "),
        `${pick(`list(${fixed()}).filter(${pick("a == value", "list(b).containsAny(value)", "file.hasTag(value)")})`, `a.filter(list(${fixed()}).contains(value))`)}.unique().length ${pick("> 0", ">= 2", "> -1", "")}`,
        `${pick("", "", "!")}${pair()
          .map((side) => `(${side})`)
          .join(`.${pick("contains", "contains", "containsAny", "startsWith")}`)}`,
        pick(
          field(),
          'file.hasTag("daily")',
          'file.inFolder("Days")',
          "file.hasLink(this)",
          "this.file.hasLink(file)",
          "file.hasTag(this.a)",
          "/k.+/.matches(a)",
          "formula.same",
        ),
      );
    const filters = { [pick("and", "and", "and", "or", "not")]: [joined(test, "&&", "||"), ...some(1, test)] };
    const sort = some(2, () => pick("a", "n", "due", "formula.twice", "formula.gap")).map((property) => ({
      property,
      direction: pick("ASC", "DESC"),
    }));
    const formulas = { twice: "a * 2", gap: "n - this.n", same: "due == this.due" };
    return fence(
      "base",
      JSON.stringify({ filters, formulas, views: [{ type: "list", sort, limit: pick(undefined, 1, 3) }] }),
    );
  }

  function search() {
    const term = () =>
      pick(
        `"${word()}"`,
        "οδοσ",
        "STRAẞE",
        "ale",
        `"${near()}"`,
        `[[${near()}]]`,
        "/k.+e/",
        "/le p/",
        '""',
        "-pie",
        "sage",
      );
    const field = () =>
      pick("", "", "file:", "path:", "tag:", "line:", "block:", "task:", "section:", "match-case:", "task:content:");
    const part = () => pick(field() + term(), field() + term(), `[a:${pick(term(), "null", ">1")}]`);
    return fence("query", joined(part, "", "OR"));
  }

  const note = (query: string) =>
    [
      "---",
      ...["a", "b", "this"].flatMap((key) =>
        below(key === "this" ? 20 : 6) > 0 === (key === "this") ? [] : `${key}: ${value()}`,
      ),
      `n: ${below(4)}\ndue: ${near()}\ntags: [daily, ${pick("herb", "herb/sage", "pie")}]`,
      "---",
      `${word()} and ${word()} [[${near()}]]\n\n## Log\n`,
      ...some(3, () => `- [${pick(" ", "x")}] ${word()} [due:: ${near()}]`),
      `\n${query}`,
    ].join("\n");
  const queries = () => [dataview(), dataview(), dataview(), base(), base(), base(), search()].join("\n\n");
  return { below, note: () => note(queries()) };
}

async function siteOf(vault: TestVault) {
  const { diagnostics } = await vault.build();
  return { diagnostics, ...textsOf(vault.out) };
}

it.each(SEEDS)("gives the same results and warnings with indexes as without, also after edits (%i)", async (seed) => {
  const { below, note } = generator(seed);
  const files: Files = Object.fromEntries(Array.from({ length: NOTES }, (_, at) => [pathOf(at), note()]));
  const vault = new TestVault(files);
  for (let round = 0; round < 2; round++) {
    Object.assign(planner, { isOff: true, uses: 0 });
    const naive = await siteOf(new TestVault(files));
    planner.isOff = false;
    const indexed = await siteOf(vault);
    for (const [path, text] of Object.entries(naive)) expect(indexed[path as "diagnostics"], path).toEqual(text);
    if (round === 0) expect(planner.uses).toBeGreaterThan(NOTES * 3);

    const [edited, removed] = [{ [pathOf(below(NOTES + 4))]: note() }, Object.keys(files)[below(NOTES - 4)]!];
    vault.remove(removed);
    delete files[removed];
    vault.write(edited);
    Object.assign(files, edited);
  }
});

it.each([
  ["dataview", "TASK WHERE due = this.file.day"],
  ["dataview", "LIST WHERE file.day < this.file.day AND due SORT file.day DESC LIMIT 1"],
  ["dataview", "LIST FLATTEN file.tasks AS T WHERE T.due = this.file.day"],
  ["base", "filters: due == date(this.file.name)"],
  ["query", '"due on DAY"'],
])("makes few pages again after an edit, with %s %s in each note", async (language, query) => {
  const note = (at: number, due: string) =>
    `---\ndue: ${due}\n---\nIntro.\n\n- [ ] Water, due on ${due} [due:: ${due}]\n\n${fence(language, query.replace("DAY", day(at)))}`;
  const files = Object.fromEntries(Array.from({ length: 100 }, (_, at) => [pathOf(at), note(at, day(at))]));
  const site = await buildVault(files);
  const edit = { [pathOf(51)]: note(51, day(72)) };
  site.write(edit);
  expect((await site.build()).rendered).toBeLessThan(12);
  expect(textsOf(site.out)).toEqual(textsOf((await buildVault({ ...files, ...edit })).out));
});

it("shares a result between notes, but resolves its links from each note's folder", async () => {
  const query = fence("dataview", 'LIST WITHOUT ID [[Plan]].crop WHERE file.name = "Plan" LIMIT 1');
  const site = await buildVault({
    "North/Plan.md": "crop:: kale",
    "North/Day.md": query,
    "South/Plan.md": "crop:: leek",
    "South/Day.md": query,
  });
  expect(site.read("north/day/")).toContain("<li>kale</li>");
  expect(site.read("south/day/")).toContain("<li>leek</li>");
});
