import { join } from "node:path";
import { expect } from "vitest";
import type { BuildOptions } from "../../src/build/options.ts";
import { textsOf, type Files, type TestVault } from "../support/vault.ts";

export const ALLOWED = { allowCommands: true };

/** The files, each moved into `.coldframe/`. */
export function customFiles(files: Files) {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`.coldframe/${name}`, content]));
}

/** A `note.njk` that adds `#probe` below each note. */
export function probe(text: string) {
  const template = `{% extends "note.njk" %}{% block after_content %}<div id="probe">${text}</div>{% endblock %}`;
  return customFiles({ "templates/note.njk": template });
}

export async function expectEqualsCleanBuild(site: TestVault, options: BuildOptions = {}) {
  const [out, cacheDir] = [join(site.scratchFolder(), "out"), site.scratchFolder()];
  await site.build({ ...options, out, cacheDir });
  expect(textsOf(site.out)).toEqual(textsOf(out));
}
