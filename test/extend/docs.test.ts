import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { bodyAt, filesHolding, pageAt } from "../support/html.ts";
import { buildOnDisk, readTree, type DiskVault } from "../support/vault.ts";
import { ALLOWED } from "./support.ts";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const namesIn = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, name]) => name!);

test("the manual names each field of the context, each block and each helper", () => {
  const manual = read("docs/templates.md");
  const theme = [...readTree(fileURLToPath(new URL("../../theme/templates", import.meta.url))).values()].join();
  const engine = read("src/render/templates/engine.ts");
  const kinds = [
    namesIn(read("src/render/context.ts"), /^ {2}(\w+)\??:/gm),
    namesIn(theme, /\{% block (\w+)/g),
    namesIn(engine, /add(?:Global|Filter)\("(\w+)"/g),
    namesIn(/type Helpers = .*/.exec(engine)![0], /"(\w+)"/g),
  ];
  for (const names of kinds) {
    expect(names).not.toEqual([]);
    expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  }
});

const OUTCOMES: Record<string, (site: DiskVault) => void> = {
  "Count visitors"(site) {
    expect(filesHolding(site, "stats.example.org")).toEqual(expect.arrayContaining(["index.html", "plain/index.html"]));
    expect(site.read("/quiet/") + site.read("/locked/")).not.toContain("stats.example.org");
  },
  "Let readers comment"(site) {
    expect(filesHolding(site, "comments.example.org")).toEqual(["kale/index.html"]);
    expect(pageAt(site, "/kale/").one(".comments script").attribute("data-thread")).toBe("Kale");
  },
  "Show a spreadsheet in a note"(site) {
    expect(bodyAt(site, "/seeds/").texts("th")).toEqual(["Plant", "Sow in"]);
    expect(bodyAt(site, "/seeds/").texts("td")).toEqual(["Kale", "April", "Leek", "March"]);
  },
  "Give some notes a layout of their own"(site) {
    expect(pageAt(site, "/soup/").one(".serves").text).toBe("Serves 4");
    expect(pageAt(site, "/soup/").targets("link")).toContain(`/${filesHolding(site, ".serves")[0]}`);
  },
  "Publish a list of notes as JSON"(site) {
    expect(JSON.parse(site.read("notes.json"))).toContainEqual({ title: "Plain", url: "plain/" });
    expect(site.read("notes.json")).not.toContain("Quiet");
  },
};
const RECIPES = read("docs/recipes.md").split(/^## /m).slice(1);

test.each(RECIPES.map((text) => [text.split("\n")[0]!, text]))(
  "the recipe “%s” works as printed",
  async (name, text) => {
    const files = Array.from(text.matchAll(/^`(.+)`\n\n```\w+\n([^]*?)^```/gm), ([, path, content]) => [path, content]);
    const others = {
      "Plain.md": "text",
      "Quiet.md": "---\nunlisted: true\n---\n",
      "Locked.md": "---\npassword: four long garden words\n---\n",
    };
    const site = await buildOnDisk({ ...others, ...Object.fromEntries(files) }, ALLOWED);
    expect(site.report.diagnostics).toEqual([]);
    OUTCOMES[name]!(site);
  },
);
