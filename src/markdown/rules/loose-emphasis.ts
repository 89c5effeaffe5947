import type { MarkdownIt, StateInline, Token } from "markdown-it";

const ELEMENTS: Record<string, string> = { "**": "strong", "==": "mark", "~~": "s" };
const WORD_LIKE = /^(?:wikilink|math|code_inline|link_open|link_close)$/;
const END_OF_PHRASE = /(?:[\p{Pe}\p{Pf}.!?%"]|[:：] ?)$/u;

/**
 * `**[[Seed]]**s`, `==$n$==th` and `**Note:**text`. CommonMark ignores a marker between punctuation and a letter, and
 * treats a link or a formula as punctuation. This rule pairs the markers that CommonMark left over.
 */
export function looseEmphasis(md: MarkdownIt): void {
  md.inline.ruler2.before("fragments_join", "loose_emphasis", pairLeftovers);
}

function pairLeftovers({ delimiters, tokens }: StateInline): void {
  /** For each open element, the marker in it that is still unclosed. */
  const waiting: (Token[] | undefined)[] = [];
  let depth = 0;
  for (let index = 0; index < delimiters.length; index++) {
    const { token: first, length, open } = delimiters[index]!;
    const { nesting, content } = tokens[first]!;
    if (nesting === 1) waiting[++depth] = undefined;
    if (nesting === -1) depth--;
    // Each asterisk is a token of its own.
    const isBold = content === "*" && length === 2 && delimiters[index + 1]?.token === first + 1;
    if (!isBold && content !== "==" && content !== "~~") continue;
    if (isBold && tokens[first + 1]!.content !== "*") continue;
    if (isBold) index++;

    const marker = tokens.slice(first, first + (isBold ? 2 : 1));
    const opener = waiting[depth];
    if (opener?.[0]!.content === content && endsPhrase(tokens[first - 1]!)) {
      makeTag(opener, 1);
      makeTag(marker, -1);
      waiting[depth] = undefined;
    } else if (open || WORD_LIKE.test(tokens[first + marker.length]?.type ?? "")) waiting[depth] = marker;
  }
}

function endsPhrase({ type, content }: Token): boolean {
  return type === "text" ? END_OF_PHRASE.test(content.slice(-2)) : WORD_LIKE.test(type);
}

function makeTag(marker: Token[], nesting: 1 | -1): void {
  const markup = marker.map(({ content }) => content).join("");
  const tag = ELEMENTS[markup]!;
  for (const token of marker) token.content = "";
  Object.assign(marker[0]!, { type: `${tag}_${nesting === 1 ? "open" : "close"}`, tag, nesting, markup });
}
