import { dirname, relative, resolve, sep } from "node:path";

const LIST = "src/build/features.ts";

const pathOf = (file) => relative(resolve(import.meta.dirname, ".."), file).replaceAll(sep, "/");
const featureOf = (path) => /^src\/features\/([^/]+)\//.exec(path)?.[1];

/** An ESLint rule: only the list of features, and a feature's own files, may import from a feature's folder. */
export const featuresStayApart = {
  create({ filename, report }) {
    const importer = pathOf(filename);
    function check(node) {
      const source = (node.source ?? node.argument?.literal)?.value;
      if (typeof source !== "string" || !source.startsWith(".")) return;
      const feature = featureOf(pathOf(resolve(dirname(filename), source)));
      if (feature === undefined || feature === featureOf(importer) || importer === LIST) return;
      const message = `The project must build without "${feature}". Move what is shared to query/ or theme/, or add it to the interface.`;
      report({ node, message });
    }
    const imports = "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType";
    return { [imports]: check };
  },
};
