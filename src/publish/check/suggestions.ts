import type { Session } from "../../build/session.ts";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { nearestName } from "../../common/nearest.ts";
import { foldName } from "../../common/text.ts";
import { kindOf, nameOf } from "../../vault/paths.ts";

const MISSING_TARGET = /^"(.+)" is not in the vault[^.]*\./s;
/** How many of the names that share the most letters are compared edit by edit. */
const SHORTLIST = 8;
const MAX_EDITS = 4;

/**
 * Suggests the nearest name for each unresolved link. A private note is never suggested, since the writer would then
 * put its name on a page. An unused attachment may be, since the typo may be why nothing uses it.
 */
export function withSuggestions(diagnostics: Diagnostic[], { open, summary }: Session): Diagnostic[] {
  const unused = summary.withheld().filter(({ rule, path }) => rule === "unused" && kindOf(path) === "attachment");
  const names = new NameIndex(
    [...open.site.collections.readingOrder(), ...open.attachments().filter(({ sealedIn }) => !sealedIn), ...unused].map(
      ({ path }) => path,
    ),
  );
  return diagnostics.map((diagnostic) => {
    const missing = diagnostic.code === "unresolved-link" ? MISSING_TARGET.exec(diagnostic.message) : null;
    const nearest = missing && names.nearest(missing[1]!);
    return nearest ? { ...diagnostic, message: `${missing[0]} Did you mean "${nearest}"?` } : diagnostic;
  });
}

/** Comparing every missing name with every file takes minutes in a large vault. */
class NameIndex {
  private readonly paths = new Map<string, string[]>();
  private readonly names: string[];
  private readonly byTrigram = new Map<string, number[]>();
  private readonly answers = new Map<string, string | undefined>();

  constructor(paths: string[]) {
    for (const path of paths.map(withoutMd)) {
      if (!this.paths.get(nameOf(path))?.push(path)) this.paths.set(nameOf(path), [path]);
    }
    this.names = [...this.paths.keys()];
    this.names.forEach((name, index) => {
      for (const trigram of trigramsOf(name))
        if (!this.byTrigram.get(trigram)?.push(index)) this.byTrigram.set(trigram, [index]);
    });
  }

  /** Returns the nearest name, as it would be typed in a link. */
  nearest(target: string): string | undefined {
    if (!this.answers.has(target)) this.answers.set(target, this.find(withoutMd(target)));
    return this.answers.get(target);
  }

  private find(target: string): string | undefined {
    const typed = nameOf(target);
    const maxEdits = Math.min(MAX_EDITS, Math.max(1, Math.floor(typed.replace(/\.\w{2,4}$/, "").length / 3)));
    const name = nearestName(typed, this.shortlist(typed, maxEdits), maxEdits);
    if (name === undefined) return undefined;
    const paths = this.paths.get(name)!;
    if (paths.length === 1) return typed === target ? name : paths[0];
    return nearestName(target, paths, Infinity);
  }

  private shortlist(typed: string, maxEdits: number): string[] {
    const shared = new Uint16Array(this.names.length);
    const found: number[] = [];
    for (const trigram of trigramsOf(typed))
      for (const index of this.byTrigram.get(trigram) ?? []) if (shared[index]!++ === 0) found.push(index);
    // One edit changes at most four trigrams.
    const fewest = trigramsOf(typed).size - 4 * maxEdits;
    return found
      .filter((index) => shared[index]! >= fewest && Math.abs(this.names[index]!.length - typed.length) <= maxEdits)
      .sort((a, b) => shared[b]! - shared[a]! || a - b)
      .slice(0, SHORTLIST)
      .map((index) => this.names[index]!)
      .filter((name) => !isAnotherNumber(name, typed));
  }
}

/** A name that differs only in a number, such as another day's note, is not a typo. */
function isAnotherNumber(a: string, b: string): boolean {
  const withoutDigits = (name: string): string => foldName(name).replace(/\d/g, "");
  return foldName(a) !== foldName(b) && withoutDigits(a) === withoutDigits(b);
}

function trigramsOf(name: string): Set<string> {
  const padded = `  ${foldName(name)}  `;
  return new Set(Array.from({ length: padded.length - 2 }, (_, at) => padded.slice(at, at + 3)));
}

function withoutMd(path: string): string {
  return path.replace(/\.md$/i, "");
}
