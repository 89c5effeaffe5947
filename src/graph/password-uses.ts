import { foldName } from "../common/text.ts";
import type { Link } from "../markdown/compiled.ts";
import type { CompiledNote } from "../markdown/note.ts";
import { findProperty } from "../vault/properties.ts";
import type { Excerpts } from "./excerpt.ts";
import type { Source } from "./model.ts";
import { showProperty } from "./property-values.ts";
import type { Resolver } from "./resolver.ts";

interface Input {
  sources: Source[];
  shownKeys: string[];
  propertyTypes: Map<string, string>;
}

/** The canvases, bases and drawings that notes with a password use, also by way of each other or of embed-only notes. */
export function viewsBehindPasswords(input: Input, resolver: Resolver, excerpts: Excerpts): Set<Source> {
  const { sources, shownKeys, propertyTypes } = input;
  const views = new Set<Source>();
  const pages = sources.filter(({ hasPassword, embedOnly }) => hasPassword && !embedOnly);
  if (pages.length === 0) return views;

  const byPath = new Map<string, Source>(sources.map((source) => [source.file.path, source]));
  // A map is iterated as it grows.
  const reached = new Map<string, [Source, CompiledNote]>(pages.map((page) => [page.file.path, [page, page.note]]));
  for (const [{ file, embedOnly }, note] of reached.values()) {
    const follow = (link: Link): undefined => {
      const to = byPath.get(resolver.resolve(link, file.path) ?? "");
      if (to?.embedOnly) {
        const excerpt = excerpts.isShown(link, note.body) && excerpts.of(to, link.fragment);
        if (excerpt) reached.set(excerpt.key, [to, excerpt.note]);
      } else if (to && to.kind !== "note" && !to.hasPassword) {
        views.add(to);
        reached.set(to.file.path, [to, to.note]);
      }
    };
    note.body.links.forEach(follow);
    for (const key of embedOnly ? [] : shownKeys) {
      const property = findProperty(note.properties, key);
      if (property) showProperty(property, propertyTypes.get(foldName(key)), follow);
    }
  }
  return views;
}
