import type { Deriver } from "./database.ts";

const NO_MEMBERS: readonly never[] = [];

export interface IndexDefinition<Member, Part> {
  /** `group` tells apart several indexes of one definition, such as one for each property. */
  members(group: string): Iterable<Member>;
  /** Reads what a member is filed by. An unchanged derived value keeps its identity, and is then not filed again. */
  partOf(member: Member, group: string): Part;
  /** It must read nothing but its arguments. */
  keysOf(part: Part, member: Member): Iterable<string>;
  /** The order of the members under one key. It must read nothing but its arguments. */
  compare(a: Member, b: Member): number;
}

/** The members by key, as they are in one revision. */
export class IndexTable<Member, Part = unknown> {
  private readonly definition: IndexDefinition<Member, Part>;
  private readonly filed = new Map<Member, { part: Part; update: number }>();
  /** A list is in order, and may have been handed out. It becomes a set while it changes. */
  private readonly buckets = new Map<string, readonly Member[] | Set<Member>>();
  private updates = 0;

  constructor(definition: IndexDefinition<Member, Part>) {
    this.definition = definition;
  }

  get(key: string): readonly Member[] {
    const bucket = this.buckets.get(key);
    if (!(bucket instanceof Set)) return bucket ?? NO_MEMBERS;
    const members = [...bucket].sort(this.definition.compare);
    this.buckets.set(key, members);
    return members;
  }

  count(key: string): number {
    const bucket = this.buckets.get(key) ?? NO_MEMBERS;
    return bucket instanceof Set ? bucket.size : bucket.length;
  }

  /** In an order that depends on the edits so far, so the caller must sort them. */
  keys(): string[] {
    return [...this.buckets.keys()];
  }

  /** Files the members that came or changed, and takes out those that went. */
  update(group: string): this {
    const update = ++this.updates;
    let count = 0;
    for (const member of this.definition.members(group)) {
      const part = this.definition.partOf(member, group);
      const known = this.filed.get(member);
      count++;
      if (known) known.update = update;
      if (known && known.part === part) continue;
      if (known) this.remove(member, known.part);
      this.add(member, part);
      this.filed.set(member, { part, update });
    }
    for (const [member, known] of this.filed.size > count ? this.filed : []) {
      if (known.update === update) continue;
      this.remove(member, known.part);
      this.filed.delete(member);
    }
    return this;
  }

  private add(member: Member, part: Part): void {
    for (const key of this.definition.keysOf(part, member))
      if (!this.changing(key)?.add(member)) this.buckets.set(key, [member]);
  }

  private remove(member: Member, part: Part): void {
    for (const key of this.definition.keysOf(part, member)) {
      const bucket = this.changing(key);
      if (bucket?.delete(member) && bucket.size === 0) this.buckets.delete(key);
    }
  }

  private changing(key: string): Set<Member> | undefined {
    let bucket = this.buckets.get(key);
    if (bucket && !(bucket instanceof Set)) this.buckets.set(key, (bucket = new Set(bucket)));
    return bucket;
  }
}

export interface Index<Member> {
  /** The members under one key. Its reader is disturbed only when those change. */
  get(key: string, group?: string): readonly Member[];
  /** Its reader is disturbed by every change, so it is for values that pass on a small result. */
  table(group?: string): Pick<IndexTable<Member>, "get" | "count" | "keys">;
}

/** An index that is updated by each member's difference. A member is a text or a handle. */
export function defineIndex<Member, Part>(
  database: Deriver,
  name: string,
  definition: IndexDefinition<Member, Part>,
  { stored = false } = {},
): Index<Member> {
  const tables = new Map<string, IndexTable<Member, Part>>();
  const table = database.derive(
    `${name} table`,
    (group) => {
      const known = tables.get(group) ?? new IndexTable(definition);
      // An update that is interrupted may leave half a member, so the table is only kept after a whole one.
      tables.delete(group);
      tables.set(group, known.update(group));
      return known;
    },
    { opaque: true },
  );
  // The group's length comes first, since either part may hold any character.
  const bucket = database.derive(
    name,
    (both) => {
      const start = both.indexOf(" ") + 1;
      const end = start + parseInt(both);
      return table(both.slice(start, end)).get(both.slice(end));
    },
    { stored },
  );
  return { get: (key, group = "") => bucket(`${group.length} ${group}${key}`), table };
}
