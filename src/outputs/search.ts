import { encodePath } from "../common/urls.ts";
import type { ListedNote } from "../model/types.ts";
import { ASSET_FOLDER } from "../model/urls/url-space.ts";
import { passageOf } from "../search/document.ts";
import { bucketJson, layOutIndex, postingsOf } from "../search/files.ts";
import { bucketFile, LAYOUT_FILE, PATHS_FILE, shardFile, type Paths } from "../search/format.ts";
import { defineOutput, literalOutput, type Output } from "./output.ts";
import { siteValues, type Site } from "./site.ts";

export const SEARCH_FOLDER = `${ASSET_FOLDER}search/`;

const searchIndex = siteValues(({ values, listed }) => {
  const layout = values.derive("search layout", () =>
    layOutIndex(listed.notes().map(({ path, textBytes, terms }) => ({ path, textBytes, passages: terms.length }))),
  );
  const postings = values.derive(
    "search postings",
    () => {
      const documents = listed
        .notes()
        .map(({ title, known, tags, terms }) => ({ title, aliases: known.aliases, tags, terms }));
      return postingsOf(documents, layout());
    },
    { opaque: true },
  );
  // Cutting every shard out of the table would cost more than all the rest of a rebuild.
  const shard = values.derive("search shard", (number) => ({ table: postings(), number: Number(number) }), {
    compareBy: ({ table, number }) => table.hashOf(number),
    keep: 1,
  });
  return { layout, shard };
});

const shardOutput = defineOutput<number>("search shard", (site, number) => ({
  content: JSON.stringify(searchIndex(site).shard(String(number)).table.shard(number)),
}));

const bucketOutput = defineOutput<[id: number, ListedNote, passage: number][]>("search bucket", (_, members) => ({
  content: bucketJson(
    members.map(([id, { path, url, title, body, terms }, passage]) => [
      id,
      passageOf({ path, url: encodePath(url), title, body, terms }, passage),
    ]),
  ),
}));

export function searchOutputs(site: Site): Output[] {
  const notes = site.listed.notes();
  const { layout, ids, buckets } = searchIndex(site).layout();
  const paths: Paths = notes.map(({ path }, at) => [ids[at]!, path]);
  return [
    literalOutput(SEARCH_FOLDER + LAYOUT_FILE, JSON.stringify(layout)),
    literalOutput(SEARCH_FOLDER + PATHS_FILE, JSON.stringify(paths)),
    ...Array.from({ length: layout.shards }, (_, number) => shardOutput(SEARCH_FOLDER + shardFile(number), number)),
    ...buckets.map((members, number) =>
      bucketOutput(
        SEARCH_FOLDER + bucketFile(number),
        members.map(([id, at, passage]) => [id, notes[at]!, passage]),
      ),
    ),
  ];
}
