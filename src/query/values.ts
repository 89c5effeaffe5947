import { DateTime, Duration } from "luxon";
import type { Attachment, Note } from "../model/types.ts";
import type { Link } from "../markdown/compiled.ts";
import type { NoteDate } from "../vault/properties/dates.ts";
import type { VaultPath } from "../vault/paths.ts";

/** What Bases and Dataview compute with. Every date is in UTC, so that no machine's zone shows. */
export type Value =
  null | boolean | number | string | DateTime | Duration | LinkValue | Value[] | ObjectValue | CustomValue;

export type ValueType =
  "null" | "boolean" | "number" | "string" | "date" | "duration" | "link" | "list" | "object" | "custom";

/** A link into the vault. Make one with `QueryIndex.link` or `linkTo`. */
export class LinkValue {
  /** Undefined for a missing, private or unlisted file alike. */
  readonly to: Note | Attachment | undefined;
  /** Of the target. Without one it is the link's visible text, so a label still hides a private name. */
  readonly path: string;
  readonly fragment: string | undefined;
  readonly label: string | undefined;
  readonly embed: boolean;
  /** How it was written, for finding a picture that only this query shows. Never to be shown or compared. */
  readonly origin: { link: Pick<Link, "path" | "asUrl">; from: VaultPath } | undefined;

  constructor(parts: Pick<LinkValue, "path"> & Partial<Omit<LinkValue, "with">>) {
    this.to = parts.to;
    this.path = parts.path;
    this.fragment = parts.fragment;
    this.label = parts.label;
    this.embed = parts.embed ?? false;
    this.origin = parts.origin;
  }

  with(changes: Partial<Pick<LinkValue, "fragment" | "label" | "embed">>): LinkValue {
    return new LinkValue({ ...this, ...changes });
  }
}

export function linkTo(to: Note | Attachment): LinkValue {
  return new LinkValue({ to, path: to.path });
}

/** Named values. Unlike a plain object it has no `constructor` to find, and a subclass can work fields out on demand. */
export class ObjectValue {
  protected readonly fields: Map<string, Value>;

  constructor(fields: Iterable<readonly [string, Value]> = []) {
    this.fields = new Map(fields);
  }

  get(key: string): Value | undefined {
    return this.fields.get(key);
  }

  keys(): string[] {
    return [...this.fields.keys()];
  }
}

/** The base of a value that only one language has, such as a lambda, a pattern or an icon. */
export abstract class CustomValue {
  /** What it is compared by, and shown as unless its language's `ValueStyle` knows better. */
  abstract toString(): string;
}

export function entriesOf(object: ObjectValue): [key: string, value: Value][] {
  return object.keys().map((key) => [key, object.get(key) ?? null]);
}

export function typeOf(value: Value): ValueType {
  if (value === null) return "null";
  if (typeof value !== "object") return typeof value as "boolean" | "number" | "string";
  if (Array.isArray(value)) return "list";
  if (value instanceof LinkValue) return "link";
  if (value instanceof ObjectValue) return "object";
  return value instanceof DateTime ? "date" : value instanceof Duration ? "duration" : "custom";
}

const ISO_DATE = /^\d{4}-\d\d(?:-\d\d(?:[T ]\d\d(?::\d\d(?::\d\d(?:\.\d+)?)?)?(?:Z|[+-]\d\d?(?::?\d\d)?)?)?)?$/;
export const DATE_OPTIONS = { zone: "utc", locale: "en-US" } as const;

export function parseIsoDate(text: string): DateTime | undefined {
  const date = ISO_DATE.test(text) ? DateTime.fromISO(text.replace(" ", "T"), DATE_OPTIONS) : undefined;
  return date?.isValid ? date : undefined;
}

export function dateAt(time: number): DateTime {
  return DateTime.fromMillis(time, DATE_OPTIONS);
}

export function dateOfNote(date: NoteDate | undefined): DateTime | null {
  return date ? dateAt(date.time) : null;
}

export function hasTime(date: DateTime): boolean {
  return date.hour + date.minute + date.second > 0;
}
