import { compareCodePoints } from "../../common/text.ts";
import { nameOf } from "../../vault/paths.ts";
import { select } from "../../query/planner.ts";
import { linkTo } from "../../query/values.ts";
import { resultCountInWords } from "../../query/wording.ts";
import type { ViewWriter } from "../../query/writer.ts";
import { findHits, type Hit } from "./match.ts";
import { parseSearch, type Search } from "./parse.ts";
import { conditionOf, ROWS } from "./plan.ts";
import { snippetsOf } from "./snippets.ts";

const MAX_RESULTS = 500;
/** Later results are links alone, which keeps the page light. */
const MAX_WITH_SNIPPETS = 100;

/** Obsidian's `query` fence. */
export function runSearch(out: ViewWriter): void {
  const { context } = out;
  const { site } = context;
  const search = parseSearch(context.query.source);
  const set = asksForFiles(search) ? "files" : "notes";
  const files = select(ROWS, { set, where: () => conditionOf(search), filter: (rows) => rows }, context);
  const results = (files ?? ROWS.files(set, site))
    .flatMap((file) => {
      const hits = findHits(search, file, context);
      return hits ? { file, hits, title: file.kind === "attachment" ? nameOf(file.path) : file.title } : [];
    })
    .sort((a, b) => site.naturalOrder(a.title, b.title) || compareCodePoints(a.file.path, b.file.path));

  const count = results.length;
  out.html('<div class="search-results internal-query"><p class="search-results-info">');
  out.text(resultCountInWords(count, context)).html("</p>");
  if (count > 0) out.html("<ul>");
  context.withinRowLimit(results, MAX_RESULTS).forEach(({ file, hits, title }, position) => {
    out.html('<li><div class="search-result-file-title">').link(linkTo(file), title).html("</div>");
    if (file.kind !== "attachment" && position < MAX_WITH_SNIPPETS) writeSnippets(out, hits, file.body.text);
    out.html("</li>\n");
  });
  out.html(count > 0 ? "</ul></div>" : "</div>");
}

function writeSnippets(out: ViewWriter, hits: Hit[], pageText: string): void {
  for (const parts of snippetsOf(hits, pageText)) {
    out.html('<div class="search-result-file-match" dir="auto">');
    parts.forEach((part, index) => (index % 2 ? out.html("<mark>").text(part).html("</mark>") : out.text(part)));
    out.html("</div>");
  }
}

/** Only `file:` and `path:` find attachments and bases. */
function asksForFiles(search: Search): boolean {
  if (search.kind === "field") return search.field === "file" || search.field === "path";
  return "parts" in search && search.parts.some(asksForFiles);
}
