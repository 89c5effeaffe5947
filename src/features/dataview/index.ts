import type { Feature } from "../feature.ts";

/** Dataview's queries, inline queries and inline fields. */
export const dataview: Feature = {
  name: "dataview",
  classes: ["dataview"],
  queries: {
    dataview: { load: async () => ({ name: "Dataview query", run: (await import("./run.ts")).runDataview }) },
    dataviewjs: {
      unsupported:
        "A DataviewJS script cannot run on a static site, so readers see a short notice. Write it as a Dataview query, or wrap it in %% to hide it.",
    },
  },
  syntax: async () => (await import("./markdown.ts")).syntax,
  browser: { styles: "dataview.css" },
};
