import type { MarkdownIt } from "markdown-it";

/** Returns the HTML for a fence, or nothing to leave it as code. The HTML is sanitized like a note's raw HTML. */
export type FenceRenderer = (source: string, fence: { info: string }) => FenceResult | Promise<FenceResult>;
export type FenceResult =
  string | { html: string; /** Shows the HTML below the source. */ keepSource?: boolean } | null | undefined;

/** A listed note, as a plugin sees it. */
export interface PluginPage {
  title: string;
  /** Relative to the site's root, and percent-encoded. */
  url: string;
  /** Relative to the vault. */
  path: string;
  tags: string[];
  text: string;
  properties: Record<string, unknown>;
}

export interface PluginSite {
  title: string;
  language: string;
  baseUrl?: string;
  readonly pages: PluginPage[];
}

export interface PluginOutput {
  /** Relative to the site's root. */
  path: string;
  content: string | Uint8Array;
}

/** The default export of a plugin's module. Each part must give the same result for the same input. */
export interface Plugin {
  name?: string;
  /** Adds markdown-it rules. It runs once on each thread that compiles notes. */
  markdown?(md: MarkdownIt): void;
  /** By the fence's language, in lower case. */
  fences?: Record<string, FenceRenderer>;
  /** For templates and macros. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a template passes what it likes
  filters?: Record<string, (...args: any[]) => unknown>;
  outputs?(site: PluginSite): PluginOutput[] | Promise<PluginOutput[]>;
}
