/** A command with its backslash, a whole `\verb`, a run of white space, or one character with its accents. */
export type Token = string;

/** A mistake in a formula. The message is for its writer. */
export class TexError extends Error {}

const TOKEN = /\\verb\*?([^a-zA-Z*\s%])[^\n]{0,200}?\1|\\[a-zA-Z]+|\\[^]?|\s+|[^][\u0300-\u036f]*/gu;
// eslint-disable-next-line no-control-regex -- they come along when a formula is pasted from a PDF or a web page
const INVISIBLE = /[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u2060-\u2064\ue000-\uf8ff\ufeff]/g;

/** Splits TeX that has no comments left. */
export function tokenize(tex: string): Token[] {
  const tokens = tex.replace(INVISIBLE, "").match(TOKEN) ?? [];
  return tokens.map((token) => (token[0] === "\\" && token.trimEnd() === "\\" ? "\\ " : token));
}

export function isSpace(token: unknown): boolean {
  return typeof token === "string" && token.trim() === "";
}

export function isCommandWord(token: unknown): token is Token {
  return typeof token === "string" && /^\\[a-zA-Z]+$/.test(token);
}

/** Joins pieces of TeX so that no command runs into the letters after it. */
export function joinTex(pieces: readonly string[]): string {
  let tex = "";
  let afterCommand = false;
  for (const piece of pieces) {
    if (piece === "") continue;
    tex += afterCommand && /^[a-zA-Z@]/.test(piece) ? ` ${piece}` : piece;
    afterCommand = piece.length > 1 && /\\[a-zA-Z]+$/.test(piece.slice(-40));
  }
  return tex;
}

/** The tokens as a name, a number or an address. */
export function textOf(tokens: readonly Token[]): string {
  return tokens.join("").trim();
}

/** In `{#123456}`, `#1` is no parameter. */
const HEX_COLOR = /^\{#[\da-f]{6}\}/i;

/** Puts arguments in the place of `#1` to `#9`. */
export function substitute(body: readonly Token[], values: readonly (readonly Token[])[]): Token[] {
  const result: Token[] = [];
  for (let index = 0; index < body.length; index++) {
    const token = body[index]!;
    const isParameter = token === "#" && !HEX_COLOR.test(body.slice(Math.max(0, index - 1), index + 8).join(""));
    const value = isParameter ? values[Number(body[index + 1]) - 1] : undefined;
    if (value || (token === "#" && body[index + 1] === "#")) index++;
    for (const each of value ?? [token]) result.push(each);
    if (result.length > MAX_TOKENS) throw endlessExpansion();
  }
  return result;
}

/** What the macros of one formula may produce in all. */
export const MAX_TOKENS = 50_000;

export function endlessExpansion(): TexError {
  return new TexError("A macro expands without end. Check that it doesn't use itself.");
}
