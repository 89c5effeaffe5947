import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import { expect, test } from "vitest";
import { loadEngine } from "../../../src/features/code/engine.ts";
import { loadTokenizer } from "../../../src/features/code/grammar.ts";

const sharing = await loadEngine();
const stock = await createOnigurumaEngine(import("shiki/wasm"));
const plain = { createOnigScanner: stock.createScanner.bind(stock), createOnigString: stock.createString.bind(stock) };

test.each([
  ["shellscript", 'cat <<ONE\n$a 😀\nONE\ncat <<TWO\nONE\nTWO\necho "$(ls -l)" # end'],
  ["python", 'def sow(n=1):\n    """Doc."""\n    return f"{n!r:>3} é" + r"\\d+"\n\n\ndef sow(n=1):'],
  ["yaml", "a: |\n  text\n  text\nb: [1, {c: d}]\n- 'e' # f"],
])("shared patterns give the tokens of Shiki's own scanners: %s", async (grammar, code) => {
  const [ours, theirs] = [await loadTokenizer(grammar, sharing), await loadTokenizer(grammar, plain)];
  expect(ours!(code)).toEqual(theirs!(code));
});
