// Puts a search in the terms of the shared planner: a term can only be in a file that has each of its words in a word.
import { compareCodePoints } from "../../common/text.ts";
import { singleValuesOf } from "../../model/properties.ts";
import { bareTagKey } from "../../query/compare.ts";
import { readableText } from "../../query/links.ts";
import { MAY_PASS, type Condition, type RowLanguage } from "../../query/planner.ts";
import type { IndexedFile, QueryIndex } from "../../query/query-index.ts";
import type { Note } from "../../model/types.ts";
import { blocksOf } from "./blocks.ts";
import { linkNamesOf, namesOf } from "./match.ts";
import type { Field, Search } from "./parse.ts";
import { isPlainValue } from "./properties.ts";

type Column = keyof typeof TEXTS;

const ofNote =
  (read: (note: Note, index: QueryIndex) => string[]) =>
  (file: IndexedFile, index: QueryIndex): string[] =>
    file.kind === "attachment" ? [] : read(file, index);

const TEXTS = {
  text: (file: IndexedFile) => [...namesOf(file), file.kind === "attachment" ? "" : file.body.text],
  links: ofNote(linkNamesOf),
  path: ({ path }: IndexedFile) => [path],
  tags: ofNote(({ tags }) => tags.map(bareTagKey)),
  blocks: ofNote(({ body }) => blocksOf(body).map(({ text }) => text)),
  values: ofNote(({ properties, path }, index) =>
    properties.flatMap(({ value }) => singleValuesOf(value).map((one) => readableText(String(one), path, index))),
  ),
};
const COLUMNS: Partial<Record<Field, Column>> = {
  file: "path",
  path: "path",
  tag: "tags",
  content: "text",
  section: "text",
};

/** A set is `files` or `notes`. */
export const ROWS: RowLanguage<IndexedFile> = {
  name: "search",
  unknown: MAY_PASS,
  files: (set, { index }) =>
    set === "files"
      ? [...index.documents, ...index.attachments]
      : index.documents.filter(({ kind }) => kind !== "base"),
  rows: (_, file) => [file],
  keys: (column, file, { index }) => keysIn(TEXTS[column as Column](file, index).join(" ")),
  orderOf: () => compareCodePoints,
};

/** Both changes of case are needed to join all the letters that a regular expression takes for one. */
function keysIn(text: string): string[] {
  return [...new Set(text.toLowerCase().toUpperCase().match(/\S+/g))].map((word) => `:${word}`);
}

export function conditionOf(search: Search, column: Column = "text"): Condition {
  switch (search.kind) {
    case "all":
      return { all: search.parts.map((part) => conditionOf(part, column)) };
    case "any":
      return { any: search.parts.map((part) => conditionOf(part, column)) };
    case "field":
      return conditionOf(search.part, search.field === "line" ? column : (COLUMNS[search.field] ?? "blocks"));
    case "property":
      return search.value ? conditionOf(search.value, "values") : MAY_PASS;
    case "not":
      return MAY_PASS;
  }
  if (search.kind === "pattern" && (column === "tags" || /[^\w -]/.test(search.text))) return MAY_PASS;
  if (column === "values" && !isPlainValue(search)) return MAY_PASS;
  const keys = keysIn(column === "tags" ? bareTagKey(search.text) : search.text);
  const within = (name: Column): Condition => ({ all: keys.map((key) => ({ column: name, lookUps: [["has", key]] })) });
  return column === "text" && search.text.includes("[[") ? { any: [within(column), within("links")] } : within(column);
}
