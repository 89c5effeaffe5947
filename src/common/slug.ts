const WORDS: Record<string, string> = { "&": " and ", "+": " plus ", "#": " sharp " };
const DROPPED = /['’ʼ\p{Variation_Selector}]/gu;
const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;
/** A fast path for plain ASCII names, since Unicode classes are slow to match. */
const PLAIN_TEXT = /^[\w .,:()-]*$/;
const PLAIN_WORD = /[a-z\d]+/g;

/** One segment of a URL, or a heading's id. Empty if the text has no letter or digit. */
export function slugify(text: string): string {
  if (PLAIN_TEXT.test(text)) return text.toLowerCase().match(PLAIN_WORD)?.join("-") ?? "";
  const spelled = text
    .toLowerCase()
    .replace(DROPPED, "")
    .normalize("NFC")
    .replace(/[&+#]/g, (sign) => WORDS[sign]!);
  return spelled.match(WORD)?.join("-") ?? "";
}
