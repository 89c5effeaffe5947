import { beforeAll, describe, expect, it } from "vitest";
import { bodyAt, filesHolding, problemsOf } from "../../support/html.ts";
import { buildVault, PNG, type TestVault } from "../../support/vault.ts";

const fence = (query: string) => `\`\`\`query\n${query}\n\`\`\`\n`;
const NOTES = {
  "Work/Meeting.md":
    '---\nstatus: Draft copy\nduration: 3\ndue date: 2025-02-01\nnote: quokka %%wombat%%\n---\nA meeting about work. They said "hello". #work/desk\n\n- [ ] call Ann\n  - sub item\n- [x] email Bo\n',
  "Meetup.md":
    "---\nstatus: Draft\nduration: 10\naliases:\ntags: [myjob/work]\n---\nA personal meetup on 2022-01-01 with HappyCat. ![[leaf.png]] [[Baking]]\n\n- [x] call Cy\n\n- [ ] rest\n",
  "Baking.md":
    "---\naliases: [Oven]\n---\n# One\n\nmix the\nflour\n\ndog\n\n# Two\n\ncat & <b>happycat</b> %%wombat%%\n\n```js\nlet alpha;\nlet beta;\n```\n",
  "Secret.md": "---\npublish: false\n---\nmeeting wombat",
  "Unlisted.md": "---\nunlisted: true\n---\nmeeting",
  "Locked.md": "---\npassword: open sesame\nstatus: Draft\n---\nmeeting",
  "leaf.png": PNG,
  "unused.png": PNG,
};

const SEARCHES: [query: string, titles: string][] = [
  ["meeting work", "Meeting"],
  ["meeting work OR meetup personal", "Meeting Meetup"],
  ["about (work OR meetup)", "Meeting"],
  ["meet -about", "Meetup"],
  ["meet -(about personal)", "Meeting Meetup"],
  ['"said \\"hello\\""', "Meeting"],
  ['"work about"', ""],
  ["/\\d{4}-\\d{2}-\\d{2}/", "Meetup"],
  ["oven", "Baking"],
  ["[[Baking]]", "Meetup"],
  ["file:.png", "leaf.png"],
  ["leaf -path:Work", ""],
  ['path:"work/"', "Meeting"],
  ["content:oven", ""],
  ["match-case:HappyCat", "Meetup"],
  ["match-case:(ignore-case:HAPPYCAT dog)", "Baking"],
  ["tag:#work", "Meeting"],
  ["tag:(myjob OR wor)", "Meetup"],
  ["line:(mix flour)", ""],
  ["dog -line:(dog cat)", "Baking"],
  ["block:(mix flour)", "Baking"],
  ["block:(alpha beta)", "Baking"],
  ["block:(flour dog)", ""],
  ["section:(flour dog)", "Baking"],
  ["section:(dog cat)", ""],
  ["section:(two block:cat)", "Baking"],
  ["section:(one block:cat)", ""],
  ["task:call", "Meeting Meetup"],
  ["task:sub", ""],
  ["task-todo:call", "Meeting"],
  ["task-done:(call OR rest)", "Meetup"],
  ['task-todo:""', "Meeting Meetup"],
  ["[aliases]", "Baking Meetup"],
  ["[aliases:null]", "Meetup"],
  ["[status:draft OR published]", "Meeting Meetup"],
  ['[status:"Draft"]', "Meetup"],
  ["[(note OR tags)]", "Meeting Meetup"],
  ["[/^dur/:<5]", "Meeting"],
  ["[duration:>5]", "Meetup"],
  ["[due date:>=2025-02-01]", "Meeting"],
  ["[note:quok]", "Meeting"],
  ["quok", ""],
  ["womb OR [note:womb]", ""],
  ["onlyinthefence", ""],
];

describe("a query fence", () => {
  let site: TestVault;
  beforeAll(async () => {
    site = await buildVault({ ...NOTES, "Q.md": SEARCHES.map(([query]) => fence(query)).join("\n") });
  });
  const resultOf = (query: string) =>
    bodyAt(site, "/q/").all(".search-results.internal-query")[SEARCHES.findIndex(([known]) => known === query)]!;

  it.each(SEARCHES)("finds %s", (query, titles) => {
    expect(resultOf(query).texts("a").join(" ")).toBe(titles);
  });

  it("links to each result and marks what matched", () => {
    const result = resultOf("meeting work");
    expect(result.targets("a")).toEqual(["/work/meeting/"]);
    expect(result.texts("mark")).toEqual(["meeting", "work", "work"]);
    expect(resultOf('task-todo:""').texts(".search-result-file-match")).toEqual(["call Ann", "rest"]);
  });

  it("shows the lines on which a tag stands", async () => {
    const vault = await buildVault({ "Q.md": fence("tag:todo"), "A.md": "a todo\n\nsow #todo/soon\n\n#todos" });
    expect(bodyAt(vault, "/q/").texts(".search-result-file-match")).toEqual(["sow #todo/soon"]);
  });

  it("shows no property's value and nothing private", () => {
    expect([...filesHolding(site, "quokka"), ...filesHolding(site, "wombat")]).toEqual([]);
  });

  it("keeps snippets short, few and text, and follows an edit", async () => {
    const long = `${"before ".repeat(100)}needle \\<img src=x> ${"after ".repeat(100)}`;
    const vault = await buildVault({ "Q.md": fence("needle"), "A.md": `${long}\n\nneedle 2\n\nneedle 3\n\nneedle 4` });
    const snippets = bodyAt(vault, "/q/").texts(".search-result-file-match");
    expect(snippets).toEqual([expect.stringMatching(/^….{1,70}needle <img src=x>.{1,160}…$/), "needle 2", "needle 3"]);
    vault.write({ "A.md": "hay" });
    await vault.build();
    expect(bodyAt(vault, "/q/").text).toBe("No results.");
  });

  it("warns of a faulty search at its line, and builds the rest", async () => {
    const faulty = ["a\ntags:x", "(a", "a)", '"a', "[a:b", "/(/", "", "(".repeat(5000)];
    const vault = await buildVault(Object.fromEntries(faulty.map((query, n) => [`${n}.md`, `${fence(query)}\nRest`])));
    expect(problemsOf(vault.report)).toEqual(faulty.map((_, n) => `warning query ${n}.md:${n === 0 ? 3 : 2}`));
    expect(vault.report.diagnostics[0]!.message).toContain('Did you mean "tag:"?');
    expect(bodyAt(vault, "/0/").text).toContain("Rest");
  });
});
