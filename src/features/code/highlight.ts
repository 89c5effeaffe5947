import type { IOnigLib } from "shiki/textmate";
import { escapeHtml } from "../../common/html.ts";
import { BoundedCache } from "../../common/bounded-cache.ts";
import { loadEngine } from "./engine.ts";
import { loadTokenizer, type CodeToken, type Tokenizer } from "./grammar.ts";

export interface Highlighter {
  /** The escaped content of a `code` element, with Prism's classes. `grammar` comes from `grammarFor`. */
  highlight(code: string, grammar: string): Promise<string>;
}

const MAX_BLOCK_LENGTH = 100_000;
const CACHE_CHARACTERS = 4_000_000;

export function createHighlighter(): Highlighter {
  const cache = new BoundedCache(CACHE_CHARACTERS);
  const tokenizers = new Map<string, Promise<Tokenizer | undefined>>();
  let engine: Promise<IOnigLib> | undefined;

  async function highlight(code: string, grammar: string): Promise<string> {
    if (code.length > MAX_BLOCK_LENGTH || code.trim() === "") return escapeHtml(code);
    if (!tokenizers.has(grammar)) {
      engine ??= loadEngine();
      tokenizers.set(
        grammar,
        engine.then((loaded) => loadTokenizer(grammar, loaded)),
      );
    }
    const tokenize = await tokenizers.get(grammar);
    return tokenize ? cache.remember(`${grammar}\n${code}`, () => toHtml(tokenize(code))) : escapeHtml(code);
  }

  return { highlight };
}

function toHtml(tokens: readonly CodeToken[]): string {
  let html = "";
  let open = "";
  for (const { text, kind } of tokens) {
    if (text === "") continue;
    if (kind !== open) html += (open && "</span>") + (kind && `<span class="token ${kind}">`);
    open = kind;
    html += escapeHtml(text);
  }
  return html + (open && "</span>");
}
