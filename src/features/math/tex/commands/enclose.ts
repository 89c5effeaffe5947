import { fill, type Command } from "../command.ts";
import { textOf } from "../tokens.ts";

const tex = String.raw;

/** KaTeX has no rounded frame. This is the only CSS that it is trusted with. */
export const ROUND_FRAME = "display:inline-block;border:0.06em solid;border-radius:1em;padding:0 0.3em";
/** One token, so that it isn't taken for an author's `\htmlStyle`. */
const ROUND_FRAME_COMMAND = `\\htmlStyle{${ROUND_FRAME}}`;

/** `#1` is the content, and `#2` the command for a rounded frame. */
const NOTATIONS: Record<string, string> = {
  box: tex`\boxed{#1}`,
  roundedbox: "#2{#1}",
  circle: "#2{#1}",
  top: tex`\overline{#1}`,
  bottom: tex`\underline{#1}`,
  left: tex`\left|#1\right.`,
  right: tex`\left.#1\right|`,
  radical: tex`\sqrt{#1}`,
  longdiv: tex`\overline{\smash{)}#1}`,
  actuarial: tex`\angl{$#1$}`,
  phasorangle: tex`\phase{#1}`,
  updiagonalstrike: tex`\cancel{#1}`,
  updiagonalarrow: tex`\cancel{#1}`,
  downdiagonalstrike: tex`\bcancel{#1}`,
  horizontalstrike: tex`\text{\sout{$#1$}}`,
};

/** `\enclose{circle}{x}`, with any number of MathML's notations. */
export const enclose: Command = (reader) => {
  const wanted = new Set(textOf(reader.argument()).split(/[\s,]+/));
  reader.optional();
  let body = reader.argument();
  for (const [notation, template] of Object.entries(NOTATIONS)) {
    if (wanted.has(notation)) body = fill(template, body, [ROUND_FRAME_COMMAND]);
  }
  return fill("{#1}", body);
};
