import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodePath } from "../../src/common/urls.ts";
import {
  anyVault,
  CONFIGS,
  HELPER_LAYOUTS,
  layout,
  NOTE_PATHS,
  PICTURE_PATHS,
  privateNote,
  publicNote,
} from "../support/generate.ts";
import { eventually, previewOf } from "../support/preview.ts";
import { DiskVault, readTree, TestVault } from "../support/vault.ts";

const CLIENT = /<script type="module" src="\/__coldframe\/client\.js"[^>]*><\/script>/;
const SETTINGS = {
  "coldframe.yaml": [
    "title: Other",
    "exclude: [Beds]",
    "publish: marked",
    "baseUrl: https://me.test/garden",
    "home: Kale\nnav: { reverse: true }",
    'include: ["*.png"]\nproperties: [related]',
    ...CONFIGS,
    `${CONFIGS[2]}\nbaseUrl: https://me.test/garden`,
  ],
  "preamble.sty": ["\\newcommand{\\mine}{a}", "\\newcommand{\\mine}{b}", "\\newcommand{"],
  ".coldframe/templates/note.njk": [layout("one"), layout("two")],
  ".coldframe/data/plots.csv": ["name,size\nNorth,4", "name\nSouth"],
  ".obsidian/app.json": ['{"strictLineBreaks":true}'],
  ".obsidian/templates.json": ['{"folder":"Beds/North"}'],
};

const notePath = fc.constantFrom(...NOTE_PATHS, "Snippet.md", "Recipe.md");
const picturePath = fc.constantFrom(...PICTURE_PATHS);
const folder = fc.constantFrom("Beds", "Beds/North", "Journal", "Shed", "Old.tmp");
const settings = Object.entries(SETTINGS).flatMap(([path, texts]) => texts.map((text) => ({ write: path, text })));
const change = fc.oneof(
  fc.record({ write: notePath, text: fc.oneof(publicNote, privateNote) }),
  fc.record({ write: picturePath, text: fc.constantFrom("picture one", "picture two") }),
  { weight: 2, arbitrary: fc.constantFrom(...settings) },
  fc.record({ write: fc.constant(".coldframe/templates/note.njk"), text: fc.constantFrom(...HELPER_LAYOUTS) }),
  fc.record({ reword: notePath }),
  fc.record({ move: notePath, to: notePath }),
  fc.record({ move: folder, to: folder }),
  fc.record({ move: picturePath, to: fc.constantFrom("Shed/hen.png", "gate.png") }),
  fc.record({
    remove: fc.oneof(notePath, picturePath, folder, fc.constantFrom(".coldframe", ...Object.keys(SETTINGS))),
  }),
);
type Change = typeof change extends fc.Arbitrary<infer Value> ? Value : never;

function apply(site: DiskVault, step: Change) {
  const onDisk = (path: string) => join(site.vault, path);
  if ("write" in step) site.write({ [step.write]: step.text });
  else if ("remove" in step) rmSync(onDisk(step.remove), { recursive: true, force: true });
  else if ("reword" in step) {
    if (!existsSync(onDisk(step.reword))) return;
    // The length stays, and so does the date, which `write` sets.
    const text = readFileSync(onDisk(step.reword), "utf8");
    site.write({ [step.reword]: text.replace(/frost|mulch/g, (word) => (word === "frost" ? "mulch" : "frost")) });
  } else if (existsSync(onDisk(step.move)) && !existsSync(onDisk(step.to)) && !step.to.startsWith(step.move)) {
    mkdirSync(dirname(onDisk(step.to)), { recursive: true });
    renameSync(onDisk(step.move), onDisk(step.to));
  }
}

const decodedTree = (out: string) =>
  Object.fromEntries([...readTree(out)].map(([path, bytes]) => [path, String(bytes)]));

test("after any changes, a rebuild and a running preview equal a clean build", { timeout: 240_000 }, async () => {
  const steps = fc.array(fc.array(change, { minLength: 1, maxLength: 3 }), { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(anyVault, steps, async (files, bursts) => {
    const site = new DiskVault({ ...files, "Sums.md": "$\\mine$ one\ntwo ![[Kale]] ![[hen.png]] [[Leek]]" });
    await site.build();
    const preview = await previewOf(site, { cacheDir: join(site.root, "preview-cache") });
    const everBuilt = new Set(readTree(site.out).keys());

    for (const burst of bursts) {
      for (const step of burst) apply(site, step);
      const clean = { out: site.scratchFolder(), cacheDir: site.scratchFolder() };
      const { diagnostics, pages } = await site.build(clean);
      const expected = decodedTree(clean.out);
      expect(await site.build()).toMatchObject({ diagnostics, pages });
      expect(decodedTree(site.out)).toEqual(expected);

      delete expected[".coldframe-files"];
      for (const path of Object.keys(expected)) everBuilt.add(path);
      const config = join(site.vault, "coldframe.yaml");
      const base = existsSync(config) && readFileSync(config, "utf8").includes("baseUrl") ? "/garden/" : "/";
      await eventually(async () => {
        const served: Record<string, string> = {};
        for (const path of everBuilt) {
          const { status, text } = await preview.get(base + encodePath(path));
          if (status === 200) served[path] = text.replace(CLIENT, "");
        }
        expect(served).toEqual(expected);
      });
    }
    await preview.close();
  });
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.REBUILD_RUNS ?? 8), endOnFailure: true });
});

test.each(HELPER_LAYOUTS.map((template, index) => [index + 1, template] as const))(
  "a page whose template calls helper %i follows the files that it reads",
  async (_, template) => {
    const site = new TestVault({
      "coldframe.yaml": CONFIGS[2]!,
      ".coldframe/templates/note.njk": template,
      ".coldframe/data/plots.csv": "name\nNorth",
      // An unlisted page has no neighbours or listing, so only its template can change it.
      "Watch.md": "---\nunlisted: true\n---\n",
      "Other.md": "#other",
      "Beds/Kale.md": "---\ndate: 2020-01-02\n---\n![[hen.png]] #crop",
      "hen.png": "picture",
    });
    await site.build();
    const before = site.read("watch/");
    site.write({ "Beds/Kale.md": "---\nunlisted: true\n---\n", ".coldframe/data/plots.csv": "name\nSouth" });
    const clean = { out: site.scratchFolder(), cacheDir: site.scratchFolder() };
    await site.build(clean);
    await site.build();
    expect(decodedTree(site.out)).toEqual(decodedTree(clean.out));
    expect(site.read("watch/")).not.toBe(before);
  },
);
