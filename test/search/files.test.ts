import { Index } from "flexsearch";
import { describe, expect, it } from "vitest";
import { visitTerms } from "../../src/search/document.ts";
import type { SearchDocument } from "../../src/search/document.ts";
import { hashText } from "../../src/search/format.ts";
import type { Layout, Paths, Shard } from "../../src/search/format.ts";
import { filler, indexOf, manyNotes, note, searcher } from "./helpers.ts";

function changedFiles(before: SearchDocument[], after: SearchDocument[]): string[] {
  const old = indexOf(before);
  return [...indexOf(after)].filter(([name, content]) => old.get(name) !== content).map(([name]) => name);
}

/** Adds each passage to a real index, its terms scored by their rank, and exports that. */
function flexSearchExport(documents: SearchDocument[], paths: Paths, layout: Layout): Shard {
  let ranks: number[] = [];
  const index = new Index({
    tokenize: "strict",
    encode: (text: string) => text.split("\n"),
    score: (_content, _term, at) => ranks[at]!,
  });
  for (const [id, path] of paths) {
    const best = new Map<string, { term: string; rank: number; passage: number }>();
    const document = documents.find((candidate) => candidate.path === path)!;
    visitTerms(document, (terms, rank, passage) => {
      for (const term of terms.split("|").filter(Boolean))
        if (rank < (best.get(term)?.rank ?? Infinity)) best.set(term, { term, rank, passage });
    });
    for (let passage = 0; passage < document.terms.length; passage++) {
      const own = [...best.values()].filter((entry) => entry.passage === passage);
      ranks = own.map((entry) => entry.rank);
      index.add(id + passage * layout.ids, own.map((entry) => entry.term).join("\n"));
    }
  }
  const exported: Shard = [];
  index.export((key, data) => {
    if (key.endsWith(".map")) exported.push(...(JSON.parse(data) as Shard));
  });
  return exported;
}

describe("searchFiles", () => {
  it("writes the shards that FlexSearch itself would export", () => {
    const documents = [
      ...manyNotes(60),
      note("Long", `${filler(1, 200)}\n# Compost heap\n${filler(2, 200)}`, { aliases: ["Épée"], tags: ["soil/clay"] }),
      note("A title of many words", "我们的花园 constructor __proto__ heap heap heap heap"),
    ];
    const files = indexOf(documents);
    const read = <Content>(name: string): Content => JSON.parse(files.get(name)!) as Content;
    const shards = [...files.keys()].filter((name) => name.startsWith("terms-")).map((name) => read<Shard>(name));
    expect(shards.length).toBeGreaterThan(1);
    expect(new Map(shards.flat())).toEqual(
      new Map(flexSearchExport(documents, read("paths.json"), read("index.json"))),
    );
  });

  it("gives the same bytes for any order, and for terms that come from a cache", () => {
    const documents = manyNotes(200);
    const cached = JSON.parse(JSON.stringify(documents.toReversed())) as SearchDocument[];
    expect([...indexOf(cached)]).toEqual([...indexOf(documents)]);
  });

  it("gives a small vault four files, even an empty one", () => {
    for (const count of [0, 5]) {
      expect([...indexOf(manyNotes(count)).keys()]).toEqual([
        "index.json",
        "paths.json",
        "terms-0.json",
        "text-0.json",
      ]);
    }
  });

  it("needs no file for each Chinese character", () => {
    const text = Array.from({ length: 6000 }, (_, at) => String.fromCharCode(0x4e00 + at)).join("");
    expect(indexOf([note("字", text)]).size).toBeLessThan(10);
  });

  it("rewrites one shard and one bucket for a new word", () => {
    const others = manyNotes(600);
    const changed = changedFiles([...others, note("Bed", "Beans")], [...others, note("Bed", "Beans marigolds")]);
    expect(changed).toEqual([expect.stringMatching(/^terms-/), expect.stringMatching(/^text-/)]);
  });

  it("rewrites few files for a new note", () => {
    const others = manyNotes(600);
    expect(changedFiles(others, [...others, note("Bed", "Beans")]).length).toBeLessThan(8);
  });

  it("tells notes apart whose paths hash to one id", async () => {
    const names = Array.from({ length: 20_000 }, (_, at) => `Twin ${at}`)
      .filter((name) => hashText(`${name}.md`) % 1024 === 1023)
      .slice(0, 3);
    const { titles } = searcher(...names.map((name, at) => note(name, `word${at}`)));
    expect(await Promise.all(["word0", "word1", "word2"].map(titles))).toEqual([[names[0]], [names[1]], [names[2]]]);
  });
});
