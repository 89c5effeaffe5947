import type { MarkdownIt } from "markdown-it";

// What ends an address without a space: Chinese and Japanese punctuation, a footnote, or a closing `==` or `~~`. In a
// query string, `==` is the end of a Base64 value instead.
const AFTER_URL = /[，。、；：！？（）【】「」『』《》“”]|\[\^|\^\[|~~|==(?<!\?.{0,2000})[.,;:]?$/;
const AFTER_WWW = /[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){1,10}(?::\d+)?(?:[/?#][^\s<>()]{0,2000})?/iy;
// markdown-it finds most URLs while it parses. Its second pass is slow, and only these need it.
const LEFT_FOR_SECOND_PASS = /www\.|\w@\w|[\d.+-]https?:\/\//i;

/** `https://example.com` and `www.example.com`. `notes.md` and `example.com` are text in Obsidian. */
export function bareUrls(md: MarkdownIt): void {
  const { linkify } = md;
  linkify.set({ fuzzyLink: false });
  linkify.add("www.", {
    validate: (text, start) => {
      AFTER_WWW.lastIndex = start;
      return beforeProse(AFTER_WWW.exec(text)?.[0] ?? "").replace(/[.,:;!?'"]{1,9}$/, "").length;
    },
    normalize: (match) => {
      match.url = `http://${match.url}`;
    },
  });

  const test = linkify.test.bind(linkify);
  linkify.test = (text) => LEFT_FOR_SECOND_PASS.test(text) && test(text);

  const matchAtStart = linkify.matchAtStart.bind(linkify);
  linkify.matchAtStart = (text) => {
    const match = matchAtStart(text);
    if (!match) return match;
    const url = beforeProse(match.url);
    return url === match.url ? match : matchAtStart(url);
  };
}

function beforeProse(url: string): string {
  const end = url.search(AFTER_URL);
  return end === -1 ? url : url.slice(0, end);
}
