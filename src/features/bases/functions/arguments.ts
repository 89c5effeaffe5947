import { isExternalUrl } from "../../../common/urls.ts";
import type { QueryContext } from "../../../query/context.ts";
import type { Origin } from "../../../query/query-index.ts";
import { LinkValue, type Value } from "../../../query/values.ts";
import { describe, toNumber, toText } from "../values/convert.ts";
import { ExpressionError } from "../expressions/expression.ts";
import { FileValue, fileValueOf } from "../values/file-value.ts";
import { ExternalLink, ImageValue } from "../values/kinds.ts";
import { linkToPath, readLink } from "../values/links.ts";

export type Methods<Self> = Record<string, (self: Self, args: Arguments) => Value>;

/** What a function is called with. */
export class Arguments {
  readonly name: string;
  readonly values: Value[];
  readonly context: QueryContext;
  /** The file from which a path among them resolves. */
  readonly from: Origin;

  constructor(name: string, values: Value[], context: QueryContext, from: Origin) {
    this.name = name;
    this.values = values;
    this.context = context;
    this.from = from;
  }

  /** With the items of a list in its place, and without null. */
  get spread(): Value[] {
    // Much quicker than `flat`.
    return ([] as Value[]).concat(...this.values).filter((value) => value !== null);
  }

  value(position = 0): Value {
    if (position >= this.values.length) this.fail("needs another value between its brackets. Add it.");
    return this.values[position]!;
  }

  text(position = 0): string {
    return toText(this.value(position));
  }

  number(position = 0): number {
    const value = this.value(position);
    return value === null ? 0 : this.asNumber(value);
  }

  optionalNumber(position = 0): number | undefined {
    return (this.values[position] ?? null) === null ? undefined : this.number(position);
  }

  asNumber(value: Value): number {
    return (
      toNumber(value) ?? this.fail(`was given ${describe(value)} that is no number. Correct the value in the note.`)
    );
  }

  /** The first value, which may be a link, a file, a path or a URL. */
  link(): LinkValue | ExternalLink | undefined {
    return toLink(this.value(), this.from, this.context);
  }

  fileOf(link: LinkValue | ExternalLink | undefined): FileValue | null {
    return link instanceof LinkValue && link.to ? fileValueOf(link.to, this.context.index) : null;
  }

  fail(message: string): never {
    throw new ExpressionError(`${this.name}() ${message}`);
  }
}

export function toLink(value: Value, from: Origin, context: QueryContext): LinkValue | ExternalLink | undefined {
  if (value instanceof LinkValue || value instanceof ExternalLink) return value;
  if (value instanceof FileValue) return value.asLink();
  if (value instanceof ImageValue) return toLink(value.source, from, context);
  if (Array.isArray(value)) return toLink(value[0] ?? null, from, context);
  const text = toText(value).trim();
  if (text === "") return undefined;
  if (isExternalUrl(text) && !/^\S+:\s/.test(text)) return new ExternalLink(text, null);
  return readLink(text, from, context.index) ?? linkToPath(text, from, context.index);
}
