import { readFileSync } from "node:fs";
import { systemErrorCode, UserError, warning, type Diagnostic } from "../common/diagnostic.ts";
import { Memo } from "../common/memo.ts";
import { chooseCollections, followCollections, type ApplyFilter, type Collection } from "../graph/collections.ts";
import { buildGraph, type Graph, type GraphInput } from "../graph/graph.ts";
import type { Document } from "../graph/model.ts";
import { patternPermalinks } from "../graph/permalink-patterns.ts";
import type { Views } from "../query/views.ts";
import type { VaultFile } from "../vault/scan.ts";

/** The codes of the problems that leave a whole file out. */
const UNREADABLE = new Set(["unreadable-file", "not-downloaded", "damaged-file", "compile", "limit"]);

export interface Resolved {
  graph: Graph;
  views: Views | undefined;
  collections: Map<string, Collection>;
}

/**
 * The graph with its collections. A filter needs the graph, and a collection's permalink pattern changes it, so
 * a site with such a pattern is resolved twice.
 */
export async function resolveSite(
  given: GraphInput,
  memo: Memo,
  loadViews: (graph: Graph) => Promise<Views | undefined>,
  diagnostics: Diagnostic[],
): Promise<Resolved> {
  const unreadable = new Set(diagnostics.flatMap(({ code, file }) => (file && UNREADABLE.has(code) ? file : [])));
  const input = { ...given, unreadable, sharePassword: await passwordComparer(given) };
  const first = buildGraph(input, memo);
  const firstViews = await loadViews(first);
  const collections = chooseCollections(first, input.loaded, filtersOf(firstViews, input, diagnostics), diagnostics);
  const permalinks = patternPermalinks(collections, diagnostics);
  if (permalinks.size === 0) {
    followCollections(first, collections, input.loaded.config);
    return { graph: first, views: firstViews, collections };
  }

  const sources = input.sources.map((source) => {
    const value = permalinks.get(source.file.path);
    return value === undefined
      ? source
      : { ...source, note: { ...source.note, known: { ...source.note.known, permalink: { value, line: 1 } } } };
  });
  const graph = buildGraph(
    { ...input, sources },
    memo.reuse("second pass", [], () => new Memo()),
  );
  const views = await loadViews(graph);
  if (views && firstViews) views.readsClock ||= firstViews.readsClock;
  const byPath = new Map(graph.documents.map((document) => [document.path, document]));
  for (const collection of collections.values())
    collection.documents = collection.documents.map(({ path }): Document => byPath.get(path)!);
  followCollections(graph, collections, input.loaded.config);
  return { graph, views, collections };
}

/** Passwords are read from the notes each time, so that no cache holds them. */
async function passwordComparer({ sources }: GraphInput): Promise<GraphInput["sharePassword"]> {
  if (!sources.some(({ embedOnly, hasPassword }) => embedOnly && hasPassword)) return undefined;
  const { readPassword } = await import("../vault/note.ts");
  const passwordOf = ({ diskPath }: VaultFile): string | undefined => {
    try {
      return readPassword(readFileSync(diskPath));
    } catch (error) {
      if (systemErrorCode(error) === undefined) throw error;
      return undefined;
    }
  };
  return (a, b) => {
    const password = passwordOf(a);
    return password !== undefined && password === passwordOf(b);
  };
}

/** A filter that fails on every note is a fault of the config. One that fails on some leaves those out. */
function filtersOf(views: Views | undefined, { loaded }: GraphInput, diagnostics: Diagnostic[]): ApplyFilter {
  return (documents, name) => {
    let reason = "";
    const passes = views!.createFilter(loaded.config.collections[name]!.filter, (given) => {
      const message = `The filter of the collection "${name}" cannot run. ${(reason = given)}`;
      return new UserError(2, { code: "config-value", ...loaded.lineOf("collections", name, "filter"), message });
    });
    let failures = 0;
    return documents.filter((document) => {
      try {
        return passes(document);
      } catch (error) {
        if (!(error instanceof UserError) || (++failures === documents.length && failures > 1)) throw error;
        const message = `The filter of the collection "${name}" fails on this note, so it is left out. ${reason}`;
        diagnostics.push(warning("collection", message, { file: document.path, line: 1 }));
        return false;
      }
    });
  };
}
