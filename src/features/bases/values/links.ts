import { splitLinks } from "../../../model/properties.ts";
import { parseWikilink } from "../../../markdown/link-syntax.ts";
import type { Origin, QueryIndex } from "../../../query/query-index.ts";
import type { LinkValue } from "../../../query/values.ts";
import { ExternalLink, WrittenLink } from "./kinds.ts";

/** The link that a text is, if it is one wikilink or Markdown link and no more. */
export function readLink(text: string, from: Origin, index: QueryIndex): LinkValue | ExternalLink | undefined {
  if (!/^!?\[/.test(text)) return undefined;
  const [part, ...more] = splitLinks(text, 0);
  if (typeof part !== "object" || more.length > 0) return undefined;
  if ("external" in part) return new ExternalLink(part.external, part.text || null);
  const isLabelled = part.link.asUrl || text.includes("|");
  const link = { ...part.link, label: isLabelled ? part.text : undefined, embed: text.startsWith("!") };
  return new WrittenLink(index.link(link, from), link.path);
}

/** For what would stand between `[[` and `]]`. */
export function linkToPath(path: string, from: Origin, index: QueryIndex): LinkValue {
  const link = parseWikilink(path);
  return new WrittenLink(index.link(link, from), link.path);
}
