import { build } from "esbuild";

/** The list of features, each with the paths of its files for the browser. */
export async function readFeatures() {
  const { outputFiles } = await build({
    entryPoints: ["src/build/features.ts"],
    bundle: true,
    format: "esm",
    platform: "node",
    write: false,
    plugins: [declarationsOnly],
    logLevel: "warning",
  });
  const { FEATURES } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return FEATURES.map(({ name, classes = [], browser = {} }) => {
    const pathOf = (file) => file && `src/features/${name}/browser/${file}`;
    const { styles, script, library, isHeavy } = browser;
    return { name, classes, isHeavy, styles: pathOf(styles), script: pathOf(script), library: pathOf(library) };
  });
}

/** A feature's code is imported lazily, and this script needs only the declarations. */
const declarationsOnly = {
  name: "declarations-only",
  setup({ onResolve }) {
    onResolve({ filter: /./ }, ({ kind }) => (kind === "dynamic-import" ? { external: true } : undefined));
  },
};

/** Writes the module that theme/scripts/feature-table.d.ts describes. `bundled` names each feature's stylesheet. */
export function featureTable(features, themeStyles, bundled) {
  const rows = features
    .filter(({ styles, script }) => styles ?? script)
    .map(({ name, classes, styles, script }) => {
      const sheet = bundled.find((feature) => feature.name === name).styles;
      const fields = [
        `selector: ${JSON.stringify(classes.map((name) => `.${name}`).join())}`,
        styles && `styles: ${JSON.stringify(`_coldframe/${sheet}`)}`,
        script && `script: () => import(${JSON.stringify(`./${script}`)})`,
      ];
      return `{ ${fields.filter(Boolean).join()} }`;
    });
  const contents = `export const THEME_STYLES = ${JSON.stringify(themeStyles)}, FEATURES = [${rows.join()}];`;
  return {
    name: "feature-table",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^coldframe:features$/ }, () => ({ path: "table", namespace: "features" }));
      onLoad({ filter: /./, namespace: "features" }, () => ({ contents, resolveDir: process.cwd() }));
    },
  };
}
