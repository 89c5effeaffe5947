import { foldName } from "../common/text.ts";
import { withoutHiddenNames } from "../model/links/hidden-names.ts";
import type { Note } from "../model/types.ts";
import { singleValuesOf, splitLinks } from "../model/properties.ts";
import type { VaultPath } from "../vault/paths.ts";
import type { QueryIndex } from "./query-index.ts";
import type { LinkValue } from "./values.ts";

/** The same for all links to one file, whether it exists or not. */
export function linkKey({ to, path }: Pick<LinkValue, "to" | "path">): string {
  return to ? path : `\0${foldName(path)}`;
}

/** Whether its label is all that is left of it. Between brackets that could name some other file. */
export function isOnlyLabel({ to, path, label }: LinkValue): boolean {
  return !to && path === label;
}

/** Every link into the vault that a text holds. */
export function linksIn(text: string, from: VaultPath, index: QueryIndex): LinkValue[] {
  return (text.includes("[") ? splitLinks(text, 0) : []).flatMap((part) => {
    if (typeof part === "string" || !("link" in part)) return [];
    return index.link({ ...part.link, label: part.text === part.link.path ? undefined : part.text }, from);
  });
}

export function propertyLinks({ properties, path }: Note, index: QueryIndex): LinkValue[] {
  const links: LinkValue[] = [];
  for (const { value } of properties) {
    for (const single of singleValuesOf(value))
      if (typeof single === "string") links.push(...linksIn(single, path, index));
  }
  return links;
}

/** What a query may read of a note's text. An embedded picture keeps its name, as the query may go on to show it. */
export function readableText(text: string, from: VaultPath, index: QueryIndex): string {
  return withoutHiddenNames(text, (link) => {
    const value = index.link(link, from);
    return value.to !== undefined || (link.embed && index.hiddenPicture(value) !== undefined);
  });
}
