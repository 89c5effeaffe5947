import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import type { IOnigLib } from "shiki/textmate";
import { getWasmInstance } from "#oniguruma";
import { sharingScanners } from "./scanner.ts";

/**
 * The regular expression engine for grammars. Shiki's JavaScript engine starts sooner, but is about 50% slower over a
 * vault and has no limit on backtracking.
 */
export async function loadEngine(): Promise<IOnigLib> {
  // Passing bytes would make Shiki test for a `Response`, which loads Node's whole HTTP client.
  const engine = await createOnigurumaEngine({ instantiator: getWasmInstance });
  return {
    createOnigScanner: sharingScanners((pattern) => engine.createScanner([pattern])),
    createOnigString: (text) => engine.createString(text),
  };
}
