import type { MarkdownIt, Token } from "markdown-it";
import type { NoteEnv } from "./env.ts";

/** What a feature or a plugin adds to Markdown. Each compiler has its own, so it may keep a library that it loaded. */
export interface Syntax {
  /** Adds markdown-it rules, after Obsidian's own. */
  rules?(md: MarkdownIt): void;
  /** By language, in lower case. `ad-*` takes every language that starts with `ad-`. */
  fences?: Record<string, FenceRule>;
  /** The HTML for a code span, or undefined to leave it as code. */
  codeSpan?(token: Token, note: NoteEnv): string | undefined;
  /** Colours a block of code. Undefined leaves it plain. */
  highlight?(source: string, language: string): Promise<Highlighted | undefined>;
  /** Loads what this parsed note needs to be rendered. */
  prepare?(note: NoteEnv): Promise<void>;
  /** Loads what a query's values may need, since they are compiled without waiting. */
  prepareForFragments?(): Promise<void>;
}

export interface Highlighted {
  html: string;
  /** For the `pre`. */
  className: string;
}

export interface Fence {
  language: string;
  /** Without the comments that Obsidian's own fences can hold, and without its last line break. */
  source: string;
  /** The line of the file on which the fence opens. */
  line: number;
  token: Token;
  note: NoteEnv;
}

export interface FenceRule<Prepared = unknown> {
  /**
   * The work that has to wait. Undefined leaves the fence to another rule, or as code. In a query's value nothing can
   * wait, so a rule with this step is passed over there.
   */
  prepare?(fence: Fence, tools: FenceTools): Promise<Prepared | undefined>;
  /** Returns HTML in which `<` and `>` only delimit tags. Its outermost element must carry `attributes`. */
  render(fence: Fence, attributes: string, prepared: Prepared): string;
}

/** Each returns HTML for `FenceRule.render` to place. */
export interface FenceTools {
  /**
   * Compiles Markdown as a part of the note: its links, tags, headings and words count, and its comments and secret
   * parts go. `linesAbove` is the number of the fence's lines that come before this text.
   */
  markdown(source: string, linesAbove?: number): Promise<string>;
  /** Passes someone else's HTML through the guard that a note's own passes. */
  sanitize(html: string): Promise<string>;
}
