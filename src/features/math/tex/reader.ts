import { endlessExpansion, isSpace, MAX_TOKENS, TexError, type Token } from "./tokens.ts";

/** The tokens yet to be read. A macro puts its expansion back in front of them. */
export class TokenReader {
  /** The command whose arguments are being read, for messages. */
  command = "";
  /** The index of the first token of the source that is not read yet. */
  position: number;
  readonly #source: readonly Token[];
  /** Expansions, in reverse order. */
  readonly #stack: Token[] = [];
  #inserted = 0;

  constructor(source: readonly Token[], position = 0) {
    this.#source = source;
    this.position = position;
  }

  get inExpansion(): boolean {
    return this.#stack.length > 0;
  }

  get done(): boolean {
    return !this.inExpansion && this.position >= this.#source.length;
  }

  next(): Token | undefined {
    return this.#stack.pop() ?? this.#source[this.position++];
  }

  /** The next token that is not white space. */
  peek(): Token | undefined {
    let index = this.position;
    while (isSpace(this.#source[index])) index++;
    return this.#stack.findLast((token) => !isSpace(token)) ?? this.#source[index];
  }

  skipSpaces(): void {
    while (isSpace(this.#stack.at(-1) ?? this.#source[this.position])) this.next();
  }

  /** Reads this token if it comes next. */
  accept(token: Token): boolean {
    if (this.peek() !== token) return false;
    this.skipSpaces();
    this.next();
    return true;
  }

  insert(tokens: readonly Token[]): void {
    this.#inserted += tokens.length + 1;
    if (this.#inserted > MAX_TOKENS) throw endlessExpansion();
    for (let index = tokens.length - 1; index >= 0; index--) this.#stack.push(tokens[index]!);
  }

  /** One token, or a group without its braces. */
  argument(): Token[] {
    this.skipSpaces();
    const token = this.next();
    if (token === undefined || token === "}")
      throw new TexError(`${this.command} lacks an argument. Add it in braces.`);
    return token === "{" ? this.until(["}"]) : [token];
  }

  /** What stands between the two delimiters, if the first comes next. */
  optional(open: Token = "[", close: Token = "]"): Token[] | undefined {
    return this.accept(open) ? this.until([close], open === close ? undefined : open) : undefined;
  }

  /** Reads through `end`, outside any braces and any pair that `open` starts, and returns what came before it. */
  until(end: readonly Token[], open?: Token): Token[] {
    const tokens: Token[] = [];
    let braces = 0;
    let pairs = 0;
    for (let token = this.next(); token !== undefined; token = this.next()) {
      tokens.push(isSpace(token) ? " " : token);
      if (braces === 0 && token === open) pairs++;
      else if (braces === 0 && end.every((each, index) => tokens[tokens.length - end.length + index] === each)) {
        if (pairs-- === 0) return tokens.slice(0, -end.length);
      } else if (token === "{") braces++;
      else if (token === "}" && --braces < 0) break;
    }
    throw new TexError(`An argument of ${this.command} is never closed. Add the missing ${end.join("")}.`);
  }
}
