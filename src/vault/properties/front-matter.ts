import { countNewlines } from "../../common/text.ts";

export interface FrontMatter {
  language: "yaml" | "toml";
  /** Starts on the file's second line. */
  source: string;
}

export interface SplitNote {
  frontMatter?: FrontMatter;
  body: string;
  bodyLine: number;
}

const OPENING = /^(---|\+\+\+)[ \t]*\n/;

export function splitFrontMatter(text: string): SplitNote {
  const opening = OPENING.exec(text);
  if (!opening) return { body: text, bodyLine: 1 };
  const language = opening[1] === "---" ? "yaml" : "toml";
  const closing = language === "yaml" ? /\n---[ \t]*(?:\n|$)/g : /\n\+\+\+[ \t]*(?:\n|$)/g;
  closing.lastIndex = opening[0].length - 1;
  const closed = closing.exec(text);
  if (!closed) return { body: text, bodyLine: 1 };
  return {
    frontMatter: { language, source: text.slice(opening[0].length, closed.index + 1) },
    body: text.slice(closing.lastIndex),
    bodyLine: countNewlines(text, 0, closed.index) + 3,
  };
}
