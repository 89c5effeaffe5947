/** Every context in which `%` can appear. Only the last one starts a comment. */
const PERCENT_CONTEXTS = new RegExp(
  [
    /\\verb\*?([^a-zA-Z*\s%])[^\n]{0,200}?\1/,
    /\\(?:href|url)\s*\{(?:[^\s{}%]|%[\da-fA-F]{2})*\}/,
    // MathJax finds an argument's end before it looks for comments, so people get away with `\text{50%}`.
    /\\(?:text|textbf|textit|textrm|mbox)\{[^{}%\\\n]*\d ?%\}/,
    /\\[^]/,
    /%[^\r\n]*/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

/** Removes HTML comments and `% comments`. The line break after a `% comment` stays. */
export function stripTexComments(typed: string): string {
  const tex = typed.includes("<!--") ? typed.replace(/<!--[^]*?(?:-->|$)/g, "") : typed;
  if (!tex.includes("%")) return tex;
  return tex.replace(PERCENT_CONTEXTS, (match) => (match.startsWith("%") ? "" : match));
}
