import type { DateTime, Duration } from "luxon";
import { CustomValue, typeOf, type LinkValue, type ObjectValue, type Value } from "../../../query/values.ts";

export class Lambda extends CustomValue {
  readonly call: (args: Value[]) => Value;

  constructor(call: (args: Value[]) => Value) {
    super();
    this.call = call;
  }

  toString(): string {
    return "<function>";
  }
}

/** Its URL is as the author wrote it: whoever shows it must check that it is safe. */
export class ExternalLink extends CustomValue {
  readonly url: string;
  readonly label: string | undefined;

  constructor(url: string, label?: string) {
    super();
    this.url = url;
    this.label = label;
  }

  toString(): string {
    return `[${this.label ?? this.url}](${this.url})`;
  }
}

/** The types by Dataview's names for them. */
export interface Types {
  null: null;
  boolean: boolean;
  number: number;
  string: string;
  date: DateTime;
  duration: Duration;
  link: LinkValue;
  array: Value[];
  object: ObjectValue;
  function: Lambda;
  widget: CustomValue;
  any: Value;
}

export function typeName(value: Value): keyof Types {
  const type = typeOf(value);
  if (type === "custom") return value instanceof Lambda ? "function" : "widget";
  return type === "list" ? "array" : type;
}

export function isTruthy(value: Value): boolean {
  switch (typeOf(value)) {
    case "date":
    case "duration":
      return (value as DateTime | Duration).toMillis() !== 0;
    case "list":
      return (value as Value[]).length > 0;
    case "object":
      return (value as ObjectValue).keys().length > 0;
    default:
      return value !== null && value !== false && value !== 0 && value !== "";
  }
}
