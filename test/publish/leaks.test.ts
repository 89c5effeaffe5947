import { expect, test } from "vitest";
import { checkVault } from "../../src/publish/check/check.ts";
import { picture, withGps } from "../images/pictures.ts";
import { TestVault, type Files } from "../support/vault.ts";

async function placesOf(code: string, files: Files) {
  const { host, vault, out, cacheDir } = new TestVault(files);
  const { diagnostics } = await checkVault(host, { vault, out, cacheDir });
  return diagnostics
    .filter((problem) => problem.code === code)
    .map(({ file, line }) => (line ? `${file}:${line}` : file));
}

test("a key in a property or a data file counts if a query or a template shows it", async () => {
  const key = (letter: string) => `ghp_${`${letter}B3dE5gH7`.repeat(4)}`;
  const places = await placesOf("secret", {
    "Asked.md": `---\ntoken: ${key("a")}\nunused: ${key("b")}\n---\nText`,
    "Table.md": "```dataview\nTABLE token\n```",
    ".coldframe/data/keys.yaml": `unused: ${key("c")}\nmaps: ${key("d")}`,
    ".coldframe/templates/base.njk": `{% extends "base.njk" %}{% block head %}<meta content="{{ data.keys.maps }}">{% endblock %}`,
  });
  expect(places).toEqual([".coldframe/data/keys.yaml:2", "Asked.md:2"]);
});

test("a photo's location is named in a static file, and inside a note", async () => {
  const [located, plain] = [await withGps(picture(8, 8)).jpeg().toBuffer(), await picture(8, 8).jpeg().toBuffer()];
  const inline = (bytes: Buffer) => `data:image/jpeg;base64,${bytes.toString("base64")}`;
  const places = await placesOf("location", {
    ".coldframe/static/me.jpg": located,
    ".coldframe/static/plain.jpg": plain,
    "Clipped.md": `![](${inline(located)})`,
    "Hidden.md": `%% ![](${inline(located)}) %% ![](${inline(plain)})`,
    "Locked.md": `---\npassword: moss\n---\n<img src="${inline(located)}">`,
  });
  expect(places).toEqual([".coldframe/static/me.jpg", "Clipped.md", "Locked.md"]);
});
