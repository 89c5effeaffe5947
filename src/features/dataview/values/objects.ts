import type { QueryIndex } from "../../../query/query-index.ts";
import { ObjectValue, type Value } from "../../../query/values.ts";

export type Makers<Subject> = ReadonlyMap<string, (subject: Subject) => Value>;

/** Works each field out when it is first read. */
export class LazyObject<Subject> extends ObjectValue {
  private readonly makers: Makers<Subject>;
  private readonly subject: Subject;
  private readonly index: QueryIndex;
  private readonly readers = new Map<string, () => Value>();

  constructor(makers: Makers<Subject>, subject: Subject, index: QueryIndex) {
    super();
    this.makers = makers;
    this.subject = subject;
    this.index = index;
  }

  override get(key: string): Value | undefined {
    let read = this.readers.get(key);
    if (!read) {
      const make = this.makers.get(key);
      if (!make) return undefined;
      this.readers.set(key, (read = this.index.lazy(() => make(this.subject))));
    }
    return read();
  }

  override keys(): string[] {
    return [...this.makers.keys()];
  }
}

/** The fields of `top`, and those of `base` that it lacks. */
export class LayeredObject extends ObjectValue {
  readonly top: ObjectValue;
  readonly base: ObjectValue;

  constructor(top: ObjectValue, base: ObjectValue) {
    super();
    this.top = top;
    this.base = base;
  }

  override get(key: string): Value | undefined {
    const value = this.top.get(key);
    return value === undefined ? this.base.get(key) : value;
  }

  override keys(): string[] {
    return [...new Set([...this.base.keys(), ...this.top.keys()])];
  }
}
