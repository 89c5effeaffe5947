import { UserError } from "../common/diagnostic.ts";
import type { Memo } from "../common/memo.ts";
import { allContent, type Graph } from "../graph/graph.ts";
import type { MarkdownCompiler } from "../markdown/compile.ts";
import type { MarkdownOptions } from "../markdown/compiled.ts";
import type { Views } from "../query/views.ts";
import { fillWord, loadLocale } from "../render/words.ts";
import type { Inputs } from "./inputs.ts";

/** For the Markdown in a query's values or a template, which must be compiled without waiting. */
export function loadFragmentCompiler(graph: Graph, markdown: MarkdownOptions, memo: Memo): Promise<MarkdownCompiler> {
  const hasMath = graph.documents.concat(graph.excerpts).some(({ note }) => note.body.features.includes("math"));
  return memo.reuse("fragment compiler", [JSON.stringify(markdown), hasMath], async () => {
    const compiler = new (await import("../markdown/compile.ts")).MarkdownCompiler({ ...markdown, macros: [] });
    await compiler.prepareForFragments(hasMath);
    return compiler;
  });
}

/** Loads the query languages, if the site has a query or a filter. */
export async function loadViews(
  graph: Graph,
  inputs: Inputs,
  markdown: MarkdownOptions,
  memo: Memo,
): Promise<Views | undefined> {
  const { language, collections } = inputs.loaded.config;
  const hasQuery = allContent(graph).some(({ note }) => note.body.queries.length > 0);
  if (!hasQuery && Object.values(collections).every(({ filter }) => filter === undefined)) return undefined;
  const { Views } = await import("../query/views.ts");
  const compiler = await loadFragmentCompiler(graph, markdown, memo);
  const words = loadLocale(language).page;
  const word = (key: string, values?: Record<string, unknown>): string => fillWord(words, key, values);
  const views = new Views({
    graph,
    compiler,
    propertyTypes: inputs.settings.propertyTypes,
    language,
    word,
    now: currentTime(),
  });
  views.publishPictures();
  return views;
}

function currentTime(): number {
  const fixed = process.env.SOURCE_DATE_EPOCH;
  if (!fixed) return Date.now();
  if (/^\d{1,11}$/.test(fixed)) return Number(fixed) * 1000;
  throw new UserError(2, {
    code: "usage",
    message: `SOURCE_DATE_EPOCH is "${fixed}". Set it to a number of seconds since 1970, or unset it.`,
  });
}
