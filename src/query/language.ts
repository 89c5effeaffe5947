import type { QueryContext } from "./context.ts";
import type { ViewWriter } from "./writer.ts";

/** A language of queries, as its feature declares it. `unsupported` is the warning for one that cannot run. */
export type QueryLanguage = { load(): Promise<QueryRunner> } | { unsupported: string };

export interface QueryRunner {
  /** Completes "This … cannot run". */
  name: string;
  /** Writes the result of `out.context.query`, or throws a `QueryError`. */
  run(out: ViewWriter): void;
  /** For the language in which the config's collections write their `filter`. */
  createFilter?(filters: unknown): (note: QueryContext["host"], context: QueryContext) => boolean;
}

/** The languages that are ready to run, by name. */
export type LoadedLanguages = ReadonlyMap<string, QueryRunner | { unsupported: string }>;
