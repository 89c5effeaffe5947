import { nearestName } from "../../common/nearest.ts";
import { countNewlines } from "../../common/text.ts";
import { QueryError } from "../../query/context.ts";
import { compilePattern, escapeRegExp, SLASHED_PATTERN } from "../../query/patterns.ts";

const FIELDS = [
  "file",
  "path",
  "content",
  "tag",
  "line",
  "block",
  "section",
  "task",
  "task-todo",
  "task-done",
] as const;
const OPERATORS: readonly string[] = [...FIELDS, "match-case", "ignore-case"];
const MAX_DEPTH = 50;

export interface Term {
  kind: "word" | "phrase" | "pattern";
  text: string;
  /** Finds it, in the letter case that its place in the query asks for. */
  pattern: RegExp;
}

export type Field = (typeof FIELDS)[number];
export type Search =
  | Term
  | { kind: "all" | "any"; parts: Search[] }
  | { kind: "not"; part: Search }
  | { kind: "field"; field: Field; part: Search }
  | { kind: "property"; name: Search; value?: Search };

/** What holds at one place in a query. */
interface Place {
  depth: number;
  matchCase: boolean;
  inProperty?: "name" | "value";
}

const SPACE = /\s*/y;
const OR = /OR(?=[\s("]|$)/y;
const OPERATOR = /([a-z][a-z-]*):(?!\/\/)/iy;
const PHRASE = /"((?:[^"\\]|\\[^])*)"/y;
const WIKILINK = /\[\[[^[\]\n]*\]\]/y;
const PLAIN_NAME = /(?![^:\]]*\bOR\b)[^-\s:[\]()"/][^:[\]()"\n]*(?=[:\]])/y;
const COMPARISON = /[<>]=?\s*[^\s()\]"]+/y;
const WORDS = { text: /[^\s()"]+/y, name: /[^\s()"\]:]+/y, value: /[^\s()"\]]+/y };

export function parseSearch(source: string): Search {
  return new Parser(source.normalize("NFC").trimEnd()).parse();
}

class Parser {
  private readonly source: string;
  private at = 0;

  constructor(source: string) {
    this.source = source;
  }

  parse(): Search {
    if (this.source === "") throw this.fault("It is empty. Write what to search for.");
    const search = this.alternatives({ depth: 0, matchCase: false });
    if (this.at < this.source.length) throw this.fault('A ")" has no "(" before it. Remove it, or put it in quotes.');
    return search;
  }

  private alternatives(place: Place): Search {
    const choices: Search[] = [];
    do {
      const parts: Search[] = [];
      while (!this.atEndOfTerms(place)) parts.push(this.term(place));
      if (parts.length > 0) choices.push(parts.length === 1 ? parts[0]! : { kind: "all", parts });
    } while (this.read(OR));
    // Nothing at all, as in `task:()`, matches everything.
    return choices.length === 1 ? choices[0]! : { kind: choices.length > 0 ? "any" : "all", parts: choices };
  }

  private atEndOfTerms({ inProperty }: Place): boolean {
    this.read(SPACE);
    const next = this.source[this.at];
    OR.lastIndex = this.at;
    if (next === undefined || next === ")" || OR.test(this.source)) return true;
    return (next === "]" && inProperty !== undefined) || (next === ":" && inProperty === "name");
  }

  private term(outer: Place): Search {
    if (outer.depth >= MAX_DEPTH) throw this.fault(`It nests beyond the limit of ${MAX_DEPTH} levels. Simplify it.`);
    const place = { ...outer, depth: outer.depth + 1 };
    if (/^-[^\s)\]]/.test(this.source.slice(this.at, this.at + 2)) && this.skip("-"))
      return { kind: "not", part: this.operand(place) };
    if (this.skip("(")) return this.closedBy(")", this.alternatives(place));
    if (this.source[this.at] === '"') {
      const phrase = this.read(PHRASE) ?? this.unclosed('"');
      return this.text("phrase", phrase[1]!.replace(/\\(["\\])/g, "$1"), place);
    }
    const pattern = this.read(SLASHED_PATTERN);
    if (pattern) return this.pattern(pattern[1]!, place);
    const whole = this.read(WIKILINK) ?? (place.inProperty === "value" ? this.read(COMPARISON) : null);
    if (whole) return this.text("word", whole[0], place);
    if (!place.inProperty && this.skip("[")) return this.property(place);
    return this.operator(place) ?? this.text("word", this.read(WORDS[place.inProperty ?? "text"])![0], place);
  }

  private operand(place: Place): Search {
    return this.atEndOfTerms(place) ? this.text("phrase", "", place) : this.term(place);
  }

  private operator(place: Place): Search | undefined {
    const start = this.at;
    const name = this.read(OPERATOR)?.[1]!.toLowerCase();
    if (name === "match-case" || name === "ignore-case")
      return this.operand({ ...place, matchCase: name === "match-case" });
    if (name === undefined || place.inProperty) return void (this.at = start);
    if (OPERATORS.includes(name)) return { kind: "field", field: name as Field, part: this.operand(place) };
    const nearest = nearestName(name, OPERATORS);
    const remedy = nearest ? `Did you mean "${nearest}:"?` : `Put it in quotes, or write [${name}:…] for a property.`;
    throw this.fault(`There is no operator "${name}:". ${remedy}`);
  }

  private property(place: Place): Search {
    const plainName = this.read(PLAIN_NAME);
    const name = plainName
      ? this.text("phrase", plainName[0].trim(), place)
      : this.alternatives({ ...place, inProperty: "name" });
    const value = this.skip(":") ? this.alternatives({ ...place, inProperty: "value" }) : undefined;
    return this.closedBy("]", { kind: "property", name, value });
  }

  private text(kind: "word" | "phrase", text: string, { matchCase }: Place): Term {
    return { kind, text, pattern: new RegExp(escapeRegExp(text), matchCase ? "gu" : "giu") };
  }

  private pattern(text: string, { matchCase }: Place): Term {
    const pattern = compilePattern(text, matchCase ? "gm" : "gim", (message) => this.fault(message));
    return { kind: "pattern", text, pattern };
  }

  private closedBy(sign: string, search: Search): Search {
    return this.skip(sign) ? search : this.unclosed(sign);
  }

  private unclosed(sign: string): never {
    throw this.fault(`A closing ${sign} is missing. Add it.`);
  }

  private skip(sign: string): boolean {
    const found = this.source[this.at] === sign;
    if (found) this.at++;
    return found;
  }

  private read(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const match = token.exec(this.source);
    if (match) this.at = token.lastIndex;
    return match;
  }

  private fault(message: string): QueryError {
    return new QueryError(message, countNewlines(this.source, 0, this.at));
  }
}
