import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomText } from "./generate.js";

const PROJECTS = 30;
const fence = (language, text) => `\`\`\`${language}\n${text}\n\`\`\``;
const dataview = (text) => () => fence("dataview", text);

/** What each daily note holds, by the name of the kind. Every result is short, so the time goes to finding it. */
export const QUERIES = {
  none: () => "",
  tasks: dataview("TASK WHERE due = this.file.day"),
  created: dataview("LIST WHERE file.cday = this.file.day"),
  backlinks: dataview("LIST FROM [[]]"),
  outlinks: dataview("LIST WHERE contains(file.outlinks, this.file.link)"),
  previous: dataview("LIST WHERE file.day < this.file.day SORT file.day DESC LIMIT 1"),
  today: dataview("TASK WHERE !completed AND due <= date(today) SORT due DESC LIMIT 10"),
  "base-links": () => "![[Links.base]]",
  "base-created": () => "![[Created.base]]",
  "base-formulas": () => "![[Related.base]]",
  search: (day) => fence("query", `"${day}"`),
};

const table = (filter) => `filters:
  and:
    - ${filter}
views:
  - type: table
    name: Notes
    order: [file.name, created, mood]
`;
const BASES = {
  "Links.base": table("file.hasLink(this)"),
  "Created.base": table("created == this.created"),
  "Related.base": `filters:
  and:
    - list(related).contains(this)
    - '!file.name.contains("Template")'
formulas:
  shared: list(this.file.links).filter(list(file.links).containsAny(value)).length
  month: created.format("MMMM YYYY")
  feeling: if(mood > 3, "good", "poor")
views:
  - type: table
    name: Related
    order: [file.name, formula.shared, formula.month, formula.feeling, project]
    sort:
      - property: formula.shared
        direction: DESC
      - property: created
        direction: DESC
    limit: 20
`,
};

export const dayAt = (index) => new Date(Date.UTC(2020, 0, 1 + index)).toISOString().slice(0, 10);
export const dailyNotePath = (index) => `Daily/${dayAt(index)}.md`;

/** Writes daily notes with properties, tasks, tags and links. Vaults of two kinds differ only in the query. */
export function generateDailyNotes(folder, count, kind) {
  const { skewed, spell, words } = randomText();
  const project = () => `[[Project ${spell(skewed(PROJECTS))}]]`;
  for (const name of ["Daily", "Projects", "Bases"]) mkdirSync(join(folder, name), { recursive: true });
  for (const [name, text] of Object.entries(BASES))
    if (QUERIES[kind]("").includes(name)) writeFileSync(join(folder, "Bases", name), text);
  for (let index = 0; index < PROJECTS; index++)
    writeFileSync(
      join(folder, `Projects/Project ${spell(index)}.md`),
      `---\ncreated: ${dayAt(index)}\n---\n${words(40)}\n`,
    );

  for (let index = 0; index < count; index++) {
    const earlier = () => `[[${dayAt(Math.max(0, index - 1 - skewed(30)))}]]`;
    const task = (mark) => `- [${mark}] ${words(5)} #${spell(skewed(20))} [due:: ${dayAt(index + skewed(14))}]`;
    const properties = [
      `created: ${dayAt(index)}`,
      `tags: [daily, topic/${spell(skewed(40))}]`,
      `mood: ${1 + skewed(5)}`,
      `project: "${project()}"`,
      `related: ["${earlier()}", "${earlier()}"]`,
    ];
    const blocks = [
      `---\n${properties.join("\n")}\n---`,
      `${words(25)} ${earlier()} ${words(15)} ${project()}.`,
      `## Tasks\n\n${[" ", "x", " "].map(task).join("\n")}`,
      `## Review\n\n${QUERIES[kind](dayAt(index))}`,
      `## Log\n\n${words(40)} ${earlier()}.`,
    ];
    writeFileSync(join(folder, dailyNotePath(index)), `${blocks.join("\n\n")}\n`);
  }
}
