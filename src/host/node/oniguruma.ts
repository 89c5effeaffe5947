// `#oniguruma` on Node. Elsewhere it is `shiki/wasm`, which holds the same bytes packed, and is slower to load.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

// TypeScript declares `WebAssembly` only among the browser's types.
declare const WebAssembly: { instantiate(bytes: Uint8Array, imports: unknown): Promise<never> };

export async function getWasmInstance(imports: unknown): Promise<never> {
  const bytes = await readFile(createRequire(import.meta.url).resolve("shiki/onig.wasm"));
  return WebAssembly.instantiate(bytes, imports);
}
