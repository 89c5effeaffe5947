import { groupByKeys } from "../../query/group.ts";
import { linkKey } from "../../query/links.ts";
import type { QueryIndex } from "../../query/query-index.ts";
import { LinkValue } from "../../query/values.ts";
import { toList } from "./convert.ts";
import { fileValueOf, type FileValue } from "./file-value.ts";

/** No link has this key. */
const NOT_A_LINK = "";

export function allFiles(index: QueryIndex): FileValue[] {
  return index.share(allFiles, () =>
    [...index.documents, ...index.attachments].map((file) => fileValueOf(file, index)),
  );
}

export function filesLinkingTo(link: LinkValue, index: QueryIndex): FileValue[] {
  return filesBy("links", index, (file) => file.linkKeys).get(linkKey(link)) ?? [];
}

/** Those whose property holds the link, and those where it holds something else that could match, such as text. */
export function filesThatMayHold(property: string, link: LinkValue, index: QueryIndex): FileValue[] {
  const byKey = filesBy(`property ${property}`, index, (file) => {
    const items = toList(file.properties.get(property) ?? null);
    return items.map((item) => (item instanceof LinkValue ? linkKey(item) : NOT_A_LINK));
  });
  return [linkKey(link), NOT_A_LINK].flatMap((key) => byKey.get(key) ?? []);
}

function filesBy(
  name: string,
  index: QueryIndex,
  keysOf: (file: FileValue) => Iterable<string>,
): Map<string, FileValue[]> {
  return index.share(`bases by ${name}`, () => groupByKeys(allFiles(index), keysOf));
}
