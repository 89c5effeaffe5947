import { compareCodePoints } from "../../../common/text.ts";
import type { ListedNote, Note } from "../../../model/types.ts";
import { isMarkdown } from "../../../vault/paths.ts";
import { linkKey, propertyLinks } from "../../../query/links.ts";
import type { QueryIndex } from "../../../query/query-index.ts";
import { LinkValue, linkTo } from "../../../query/values.ts";

/** The files that a note links to or embeds, in its properties or its text, each once. */
export function outgoingLinks(document: Note, index: QueryIndex): LinkValue[] {
  const byTarget = new Map<string, LinkValue>();
  for (const link of [...propertyLinks(document, index), ...index.linksOf(document)]) {
    if (link.path !== "") byTarget.set(linkKey(link), link.to ? linkTo(link.to) : new LinkValue({ path: link.path }));
  }
  return [...byTarget.values()];
}

/** The notes that link to a file, which need not exist, in the order of their paths. */
export function incomingLinks(link: LinkValue, index: QueryIndex): ListedNote[] {
  const { to } = link;
  const key = linkKey(link);
  const found = [...index.notesBy("property link", propertyLinkKeys).get(key)];
  if (to && to.kind !== "attachment") {
    for (const from of index.view.backlinks(to)) found.push(from);
    const listed = index.fileAt(to.path);
    if (listed && listed.kind !== "attachment" && index.view.targets(listed).includes(listed)) found.push(listed);
  } else {
    // A link whose label hides its target's name must not be found by that name.
    const showsIt = (from: Note): boolean => index.linksOf(from).some((other) => linkKey(other) === key);
    for (const from of index.notesBy("link without backlink", keysWithoutBacklink).get(key))
      if (to ?? showsIt(from)) found.push(from);
  }
  return [...new Set(found)].filter(({ path }) => isMarkdown(path)).sort((a, b) => compareCodePoints(a.path, b.path));
}

function propertyLinkKeys(document: Note, index: QueryIndex): string[] {
  return propertyLinks(document, index).map(linkKey);
}

/** The graph has backlinks for all the other links in a note's text. */
function keysWithoutBacklink(note: ListedNote, index: QueryIndex): string[] {
  const { links } = note;
  return index.view.targets(note).flatMap((to, at) => {
    if (to) return to.kind === "attachment" ? to.path : [];
    return linkKey({ to, path: links[at]!.path });
  });
}
