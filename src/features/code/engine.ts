import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import type { IOnigLib } from "shiki/textmate";
import { sharingScanners } from "./scanner.ts";

// TypeScript has it among the browser's types only.
declare const WebAssembly: { instantiate(bytes: Uint8Array, imports: unknown): Promise<never> };

/**
 * The regular expression engine that grammars run on. Shiki's JavaScript engine starts sooner, but takes about half as
 * long again over a vault, and has no limit on backtracking.
 */
export async function loadEngine(): Promise<IOnigLib> {
  // `shiki/wasm` holds the same bytes as base64, which take longer to decode than to compile.
  const bytes = await readFile(createRequire(import.meta.url).resolve("shiki/onig.wasm"));
  // Given the bytes, Shiki asks whether they are a `Response`, and so loads Node's whole HTTP client.
  const engine = await createOnigurumaEngine({ instantiator: (imports) => WebAssembly.instantiate(bytes, imports) });
  return {
    createOnigScanner: sharingScanners((pattern) => engine.createScanner([pattern])),
    createOnigString: (text) => engine.createString(text),
  };
}
