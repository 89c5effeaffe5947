import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

// Imports of types count too: files in a circle cannot be understood one at a time.
const IMPORT = /^(?:import|export) (?:[^;]*?from )?"(\.[^"]+)"/gm;
const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const source = existsSync(file) ? readFileSync(file, "utf8") : "";
    importsByFile.set(
      file,
      [...source.matchAll(IMPORT)].map(([, path]) => resolve(dirname(file), path)),
    );
  }
  return importsByFile.get(file);
}

function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const way = wayBetween(next, to, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

/** An ESLint rule: no file may import, by any way, a file that imports it. */
export const noImportCycle = {
  create: ({ filename, report }) => ({
    "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration"(node) {
      if (!node.source?.value.startsWith(".")) return;
      const way = wayBetween(resolve(dirname(filename), node.source.value), filename);
      if (way)
        report({ node, message: `This import leads back here: ${way.map((file) => relative(".", file)).join(" > ")}` });
    },
  }),
};
