import type { DateTime } from "luxon";
import type { QueryContext } from "../../../query/context.ts";
import { compilePattern } from "../../../query/patterns.ts";
import { CustomValue, LinkValue, type Value } from "../../../query/values.ts";
import { ExpressionError } from "../expressions/expression.ts";

/** A value that only Bases has. `type` is its name for `isType()`. */
export abstract class BaseValue extends CustomValue {
  abstract readonly type: string;
}

export class TagValue extends BaseValue {
  readonly type = "tag";
  /** Without `#`. */
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = name;
  }

  toString(): string {
    return `#${this.name}`;
  }
}

export class PatternValue extends BaseValue {
  readonly type = "regexp";
  private readonly compiled: RegExp;

  constructor(source: string, flags: string) {
    super();
    this.compiled = compilePattern(source, flags, (message) => new ExpressionError(message));
  }

  /** With no memory of its last match. */
  patternFor(context: QueryContext): RegExp {
    context.allowPattern(this.compiled);
    this.compiled.lastIndex = 0;
    return this.compiled;
  }

  toString(): string {
    return String(this.compiled);
  }

  toJSON(): unknown {
    return { pattern: [this.compiled.source, this.compiled.flags] };
  }

  /** A reviver for `JSON.parse`. */
  static fromJson(_: string, node: { pattern?: [string, string] } | null): unknown {
    return node?.pattern ? new PatternValue(...node.pattern) : node;
  }
}

/** Text that is shown as something else: markup, or the name of an icon. */
export class RenderedValue extends BaseValue {
  readonly type: "html" | "markdown" | "icon";
  private readonly source: string;

  constructor(type: RenderedValue["type"], source: string) {
    super();
    this.type = type;
    this.source = source;
  }

  toString(): string {
    return this.source;
  }
}

export class ImageValue extends BaseValue {
  readonly type = "image";
  readonly source: LinkValue | string;

  constructor(source: LinkValue | string) {
    super();
    this.source = source;
  }

  toString(): string {
    return typeof this.source === "string" ? this.source : this.source.path;
  }
}

export class ExternalLink extends BaseValue {
  readonly type = "link";
  readonly url: string;
  readonly display: Value;

  constructor(url: string, display: Value) {
    super();
    this.url = url;
    this.display = display;
  }

  toString(): string {
    return this.url;
  }
}

/** A link that remembers its spelling, and whose label may be an icon. */
export class WrittenLink extends LinkValue {
  /** Only that of a public target: a label may be hiding the name of another. */
  readonly spelling: string | undefined;
  readonly icon: RenderedValue | undefined;

  constructor(link: LinkValue, spelling: string | undefined, icon?: RenderedValue) {
    super(link);
    this.spelling = link.to && spelling;
    this.icon = icon;
  }
}

/** One date minus another. It counts as milliseconds, and has the fields of a duration. */
export class DateDifference extends BaseValue {
  readonly type = "duration";
  readonly start: DateTime;
  readonly end: DateTime;
  readonly milliseconds: number;

  constructor(start: DateTime, end: DateTime) {
    super();
    this.start = start;
    this.end = end;
    this.milliseconds = end.toMillis() - start.toMillis();
  }

  toString(): string {
    return String(this.milliseconds);
  }
}
