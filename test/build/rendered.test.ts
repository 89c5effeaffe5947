// An edit costs what it touches. `rendered` counts the files that a build made anew.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { buildVault, textsOf, type Files, type TestVault } from "../support/vault.ts";

const THEME_TEMPLATE = readFileSync(new URL("../../theme/templates/note.njk", import.meta.url), "utf8");
const note = (index: number, more = "") => `About plot ${index}. See [[Plot ${(index + 1) % 60}]]. #plot\n\n${more}`;
const PLOTS = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`Beds/Plot ${index}.md`, note(index)]));

async function rebuild(site: TestVault, files: Files) {
  site.write(files);
  const report = await site.build();
  const clean = { out: site.scratchFolder(), cacheDir: site.scratchFolder() };
  await site.build(clean);
  expect(textsOf(site.out)).toEqual(textsOf(clean.out));
  return report;
}

test.each([
  ["the theme's templates", {}],
  ["an ejected template", { ".coldframe/templates/note.njk": THEME_TEMPLATE }],
  [
    "a template that looks a page up",
    { ".coldframe/templates/note.njk": `{{ getPage("Plot 40").title }}{{ page.content | safe }}` },
  ],
])("with %s, a new sentence renders its page and the search files", async (_, templates) => {
  const site = await buildVault({ ...PLOTS, ...templates });
  expect(site.report.rendered).toBeGreaterThan(60);
  const { rendered, written } = await rebuild(site, { "Beds/Plot 7.md": note(7, "Mulch it.") });
  expect(written).toBeGreaterThan(0);
  expect(rendered).toBeLessThanOrEqual(4);
});

test("a file that is saved as it was renders nothing", async () => {
  const site = await buildVault(PLOTS);
  expect(await rebuild(site, { "Beds/Plot 7.md": note(7) })).toMatchObject({ rendered: 0, written: 0 });
});

test("an edit of a private note renders nothing", async () => {
  const site = await buildVault({ ...PLOTS, "Diary.md": "---\npublish: false\n---\nOne" });
  expect(await rebuild(site, { "Diary.md": "---\npublish: false\n---\n[[Plot 3]]" })).toMatchObject({ rendered: 0 });
});

test("a new note renders its neighbours and the lists that hold it, and not every page", async () => {
  const site = await buildVault(PLOTS);
  const { rendered } = await rebuild(site, { "Beds/Plot 7a.md": "See [[Plot 30]]." });
  expect(rendered).toBeLessThan(20);
});

test.each([
  [`{% set find = url %}{{ find("Kale") }}`, { "Kale.md": "---\npermalink: greens\n---\n" }, "greens/"],
  [`{% set find = getPage %}{{ find("Leek").title }}`, { "Leek.md": "---\ntitle: Leeks\n---\n" }, "Leeks"],
  [
    `{% for find in [getPage] %}{{ find("Kale").title }}{% endfor %}`,
    { "Kale.md": "---\ntitle: Curly\n---\n" },
    "Curly",
  ],
])("a helper under another name is followed: %s", async (template, edit, shown) => {
  const site = await buildVault({
    ".coldframe/templates/note.njk": template,
    "Watch.md": "---\nunlisted: true\n---\n",
    "Kale.md": "Green",
  });
  await rebuild(site, edit);
  expect(site.read("watch/")).toContain(shown);
});
