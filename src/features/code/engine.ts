import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import type { IOnigLib } from "shiki/textmate";
import { getWasmInstance } from "#oniguruma";
import { sharingScanners } from "./scanner.ts";

/**
 * The regular expression engine that grammars run on. Shiki's JavaScript engine starts sooner, but takes about half as
 * long again over a vault, and has no limit on backtracking.
 */
export async function loadEngine(): Promise<IOnigLib> {
  // Given the bytes, Shiki asks whether they are a `Response`, and so loads Node's whole HTTP client.
  const engine = await createOnigurumaEngine({ instantiator: getWasmInstance });
  return {
    createOnigScanner: sharingScanners((pattern) => engine.createScanner([pattern])),
    createOnigString: (text) => engine.createString(text),
  };
}
