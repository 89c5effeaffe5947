import type { ConfigWithLines } from "../config/config.ts";
import type { Deriver } from "../incremental/database.ts";
import type { Sources } from "./sources.ts";
import type { Handles } from "./types.ts";

/** What each stage of the model is given. The config never changes in the life of a model. */
export interface ModelContext {
  values: Deriver;
  sources: Sources;
  handles: Handles;
  loaded: ConfigWithLines;
  /** From Obsidian's settings: a folded key to `date`, `number` and the like. */
  propertyTypes: ReadonlyMap<string, string>;
}
