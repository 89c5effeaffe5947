import { attributes } from "../../common/html.ts";
import { completeScheme, isExternalUrl, isSafeUrl } from "../../common/urls.ts";
import type { Link } from "../../markdown/compiled.ts";
import type { BodyComposer } from "../../markdown/compose.ts";
import { linkFromUrl, linkFromWikilink, parseWikilink, wikilinkText } from "../../markdown/link-syntax.ts";
import type { Entry } from "./read/sections.ts";

/** A file of the vault, or an address elsewhere. */
export type Destination = Link | string;

/** A stretch of text that leads to one place, or to none. */
export interface Run {
  text: string;
  to?: Destination;
  /** Written with a `!`: it stands for the content of a file, and has no text of its own. */
  transcluded?: boolean;
}

const LINK =
  /(!?)(?:\[\[([^[\]\n]+)\]\]|\[([^[\]\n]*)\]\(((?:[^()\n]|\([^()\n]*\)){1,2000})\))|https?:\/\/[^\s<>]*[^\s<>.,;:!?)]/g;

export function splitRuns({ value, line }: Entry): Run[] {
  const runs: Run[] = [];
  let from = 0;
  for (const { 0: whole, 1: bang, 2: inside, 3: label, 4: url = whole, index } of value.matchAll(LINK)) {
    const wikilink = inside === undefined ? undefined : parseWikilink(inside);
    const to = wikilink ? linkFromWikilink(wikilink, line) : destinationOfUrl(url, line);
    const transcluded = bang === "!" && typeof to === "object";
    const text = transcluded ? "" : wikilink ? wikilinkText(wikilink) : (label ?? whole);
    runs.push({ text: value.slice(from, index) }, { text, to, transcluded });
    from = index + whole.length;
  }
  return [...runs, { text: value.slice(from) }];
}

/** The link of an element, or the place of a picture: a wikilink, a Markdown link, an address or a bare path. */
export function destinationOf(entry: Entry): Destination | undefined {
  if (isExternalUrl(entry.value.trim())) return destinationOfUrl(entry.value, entry.line);
  const runs = splitRuns(entry);
  return runs.length > 1 ? runs[1]!.to : destinationOfUrl(entry.value, entry.line);
}

function destinationOfUrl(typed: string, line: number): Destination | undefined {
  const url = typed.trim().replace(/^<(.*)>$/, "$1");
  if (!url || !isSafeUrl(url)) return undefined;
  return isExternalUrl(url) ? completeScheme(url) : linkFromUrl(url, line);
}

/** Opens an `a`, which gets no `href` if its target is private or missing. */
export function openLink(out: BodyComposer, to: Destination, name?: string): void {
  out.html(`<a${attributes({ "aria-label": name })}`);
  if (typeof to === "string") out.html(attributes({ class: "external-link", href: to, rel: "noopener" }));
  else out.url(to, "href");
  out.html(">");
}
