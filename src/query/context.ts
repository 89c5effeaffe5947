import type { DateTime } from "luxon";
import { contentHash } from "../common/hash.ts";
import type { Note } from "../model/types.ts";
import type { Query } from "../markdown/compiled.ts";
import type { CompareText } from "./compare.ts";
import type { QueryIndex } from "./query-index.ts";
import { dateAt } from "./values.ts";

const MAX_STEPS = 20_000_000;
const MAX_ROWS = 10_000;
const MAX_WARNINGS = 5;
/** Of one text or list that a query makes. */
const MAX_VALUE_LENGTH = 1_000_000;

/** A fault in a query. The message says what is wrong, and what to do. */
export class QueryError extends Error {
  /** How many lines of the query's source come before it. */
  readonly lineOffset: number;

  constructor(message: string, lineOffset = 0) {
    super(message);
    this.lineOffset = lineOffset;
  }
}

export interface Surroundings {
  index: QueryIndex;
  /** In milliseconds. Reading it makes a result hold for one build only, and reading `today` for one day. */
  now(): number;
  today(): number;
  language: string;
  /** By the site's language. `naturalOrder` also puts 2 before 10. */
  textOrder: CompareText;
  naturalOrder: CompareText;
  /** One of the theme's words. */
  word(key: string, values?: Record<string, string | number>): string;
  /** The shapes of one of the theme's icons. */
  icon(name: string): string | undefined;
}

/** One run of one query. */
export class QueryContext {
  readonly query: Query;
  /** What `this` means. It may be unlisted, or the inside of a page with a password, and so not in the index. */
  readonly host: Note;
  /** For an embedded base, the view that the embed names. */
  readonly viewName: string | undefined;
  readonly site: Surroundings;
  readonly index: QueryIndex;
  readonly warnings: QueryError[] = [];

  private steps = 0;

  constructor(query: Query, host: Note, viewName: string | undefined, site: Surroundings) {
    this.query = query;
    this.host = host;
    this.viewName = viewName;
    this.site = site;
    this.index = site.index;
  }

  now(): DateTime {
    return dateAt(this.site.now());
  }

  today(): DateTime {
    return dateAt(this.site.today());
  }

  /** From 0 to 1, and the same in each build. `seed` should hold the path of the row. */
  random(seed: string): number {
    return parseInt(contentHash(`${this.host.path}\0${seed}`).slice(0, 12), 16) / 2 ** 48;
  }

  /** To be called for each unit of work. */
  step(count = 1): void {
    if ((this.steps += count) > MAX_STEPS)
      throw new QueryError(
        `It takes more than the limit of ${MAX_STEPS / 1e6} million steps. Have it look at fewer notes, such as one folder or tag.`,
      );
  }

  /** To be called before a text or list of this length is made. */
  allow(length: number): void {
    if (length > MAX_VALUE_LENGTH)
      throw new QueryError(
        `It makes a text or list beyond the limit of ${MAX_VALUE_LENGTH / 1e6} million characters or items. Have it join or repeat less.`,
      );
    this.step(length >> 4);
  }

  /** The first rows, with a warning if there are more than a page should hold. */
  withinRowLimit<Row>(rows: Row[], limit = MAX_ROWS): Row[] {
    if (rows.length <= limit) return rows;
    this.warn(`It shows only the first ${limit} of its ${rows.length} results, which is the limit. Narrow it down.`);
    return rows.slice(0, limit);
  }

  /** For a fault that spoils a part of the result only. */
  warn(message: string, lineOffset = 0): void {
    if (this.warnings.length < MAX_WARNINGS && !this.warnings.some((known) => known.message === message))
      this.warnings.push(new QueryError(message, lineOffset));
  }
}
