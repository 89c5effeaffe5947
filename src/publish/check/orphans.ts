import type { Diagnostic } from "../../common/diagnostic.ts";
import type { ListedView } from "../../model/listed.ts";
import { HOME_URL } from "../../model/urls/url-space.ts";

/** The listed notes that no other links to. The home page and the page of a folder need no link. */
export function orphanNotices(listed: ListedView): Diagnostic[] {
  const message = "No listed note links here. Link to it, if readers should come upon it.";
  return listed
    .notes()
    .filter((note) => listed.backlinks(note).length === 0 && note.url !== HOME_URL && !note.introduces)
    .map(({ path }) => ({ severity: "notice", code: "orphan", file: path, message }));
}
