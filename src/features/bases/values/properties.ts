import { foldName } from "../../../common/text.ts";
import type { Note } from "../../../model/types.ts";
import type { PropertyValue } from "../../../vault/properties/parse.ts";
import { readableText } from "../../../query/links.ts";
import type { QueryIndex } from "../../../query/query-index.ts";
import { ObjectValue, parseIsoDate, type Value } from "../../../query/values.ts";
import { toNumber } from "./convert.ts";
import { readDate } from "./dates.ts";
import { TagValue } from "./kinds.ts";
import { readLink } from "./links.ts";

/** A note's properties. Each gets its type when it is first read. */
export class NoteProperties extends ObjectValue {
  private readonly document: Note;
  private readonly index: QueryIndex;
  private readonly readers = new Map<string, () => Value | undefined>();

  constructor(document: Note, index: QueryIndex) {
    super();
    this.document = document;
    this.index = index;
  }

  override keys(): string[] {
    return [...new Set(this.document.properties.map(({ key }) => key))].filter((key) => this.readableKey(key) === key);
  }

  /** Letter case doesn't count, but the exact spelling comes first. */
  override get(name: string): Value | undefined {
    if (!this.readers.has(name))
      this.readers.set(
        name,
        this.index.lazy(() => this.read(name)),
      );
    return this.readers.get(name)!();
  }

  private read(name: string): Value | undefined {
    const { properties, known } = this.document;
    const folded = foldName(name);
    const property =
      properties.find(({ key }) => key === name) ?? properties.find(({ key }) => key.toLowerCase() === folded);
    if (!property) return undefined;
    return folded === "tags"
      ? known.tags.map((tag) => new TagValue(tag))
      : this.typed(property.value, this.index.propertyTypes.get(folded));
  }

  private readableKey(key: string): string {
    return readableText(key, this.document.path, this.index);
  }

  private typed(value: PropertyValue, declared?: string): Value {
    if (typeof value === "string") return this.typedText(value, declared);
    if (value === null || typeof value !== "object") return value;
    if (Array.isArray(value)) return value.filter((item) => item !== null).map((item) => this.typed(item, declared));
    return new ObjectValue(Object.entries(value).map(([key, inner]) => [this.readableKey(key), this.typed(inner)]));
  }

  private typedText(typed: string, declared: string | undefined): Value {
    const link = readLink(typed.trim(), this.document.path, this.index);
    if (link) return link;
    const text = readableText(typed, this.document.path, this.index);
    const bare = text.trim();
    switch (declared) {
      case "text":
      case "aliases":
        return text;
      case "number":
        return toNumber(bare) ?? (bare || null);
      case "checkbox":
        return /^(?:true|false)$/.test(bare) ? bare === "true" : bare || null;
      case "date":
      case "datetime":
        return readDate(bare) ?? (bare || null);
      default:
        return (bare.length >= "YYYY-MM-DD".length && parseIsoDate(bare)) || text;
    }
  }
}
