import type { Feature } from "../feature.ts";

/** Obsidian's `query` fence, which lists the results of a search. */
export const searchQuery: Feature = {
  name: "search-query",
  classes: ["internal-query"],
  queries: { query: { load: async () => ({ name: "search query", run: (await import("./run.ts")).runSearch }) } },
  browser: { styles: "query.css" },
};
