import { DateTime, Duration } from "luxon";
import { extensionOf, folderOf, nameOf, stemOf } from "../../../vault/paths.ts";
import type { QueryIndex } from "../../../query/query-index.ts";
import { dateOfNote, linkTo, LinkValue, ObjectValue, type Value } from "../../../query/values.ts";
import { linkTarget, toText } from "../values/convert.ts";
import { lengthIn } from "../values/dates.ts";
import { FileValue } from "../values/file-value.ts";
import { DateDifference } from "../values/kinds.ts";
import { filesIn } from "../planning/look-ups.ts";

const DATE_FIELDS = ["year", "month", "day", "hour", "minute", "second", "millisecond"] as const;

const FILE_FIELDS = new Map<string, (file: FileValue, index: QueryIndex) => Value>([
  ["file", (file) => file],
  ["name", (file) => file.name],
  ["basename", (file) => stemOf(file.path)],
  ["fullname", (file) => nameOf(file.path)],
  ["path", (file) => file.path],
  ["folder", (file) => folderOf(file.path) || "/"],
  ["ext", (file) => extensionOf(file.path)],
  ["size", bytesOf],
  ["ctime", (file) => dateOfNote(file.document?.created)],
  ["mtime", (file) => dateOfNote(file.document?.modified)],
  ["properties", (file) => file.properties],
  ["tags", (file) => file.tags],
  ["links", (file) => file.links],
  ["embeds", (file) => file.embeds],
  [
    "backlinks",
    (file, index) =>
      filesIn(["links", file.path], index)
        .filter(({ path }) => path !== file.path)
        .map(linkTo),
  ],
]);

/** `value.key` or `value[key]`. What is not there is null. */
export function fieldOf(value: Value, key: Value, index: QueryIndex): Value {
  if (typeof value === "string" || Array.isArray(value))
    return key === "length" ? value.length : typeof key === "number" ? (value.at(key) ?? null) : null;
  if (value instanceof ObjectValue) return value.get(toText(key)) ?? null;
  const name = toText(key).toLowerCase();
  if (value instanceof FileValue) return FILE_FIELDS.get(name)?.(value, index) ?? null;
  if (value instanceof LinkValue) return name === "length" ? linkTarget(value).length : null;
  if (value instanceof Duration || value instanceof DateDifference) return lengthIn(value, name) ?? null;
  if (!(value instanceof DateTime)) return null;
  const unit = DATE_FIELDS.find((field) => field === name);
  return unit ? value.get(unit) : name === "timestamp" ? value.toMillis() : null;
}

/** A document's size on disk would tell how long its comments are. */
function bytesOf({ source }: FileValue): number {
  return source.kind === "attachment" ? source.size : source.textBytes;
}
