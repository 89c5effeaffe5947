import { definePage } from "./page.ts";
import { describeNotePage } from "./notes.ts";

/** A host answers with this page at any depth. Without a base URL no link could find the styles, so it holds them. */
export const notFoundPage = definePage<undefined>("not found", (site, _, hrefs) => {
  const note = site.model.navigation.special().notFound;
  const source = note && describeNotePage(site, note, {}, hrefs);
  const title = note?.known.title ? note.title : site.words.notFound!;
  const styles =
    site.basePath === undefined ? site.theme.read("styles").replace(/@font-face\{[^}]*\}/g, "") : undefined;
  return {
    template: "404.njk",
    page: { ...source?.page, kind: "404", title, breadcrumbs: [] },
    extra: { styles },
    diagnostics: source?.diagnostics,
  };
});
