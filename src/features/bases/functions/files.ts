import { isWithinTag } from "../../../query/compare.ts";
import { linkKey } from "../../../query/links.ts";
import { LinkValue, type Value } from "../../../query/values.ts";
import { isEmpty, linkTarget, toText } from "../values/convert.ts";
import type { FileValue } from "../values/file-value.ts";
import { ExternalLink, RenderedValue, WrittenLink } from "../values/kinds.ts";
import type { Arguments, Methods } from "./arguments.ts";

export const FILE_METHODS: Methods<FileValue> = {
  asLink: (file, args) => withDisplay(file.asLink(), args.values[0] ?? null),
  hasLink,
  hasProperty: (file, args) => file.properties.get(args.text()) !== undefined,
  hasTag: (file, args) => args.spread.some((wanted) => file.tags.some((tag) => isWithinTag(tag.name, toText(wanted)))),
  inFolder: (file, args) => args.value() !== null && file.isIn(args.text()),
};

export const LINK_METHODS: Methods<LinkValue | ExternalLink> = {
  asFile: (link, args) => args.fileOf(link),
  linksTo: (link, args) => hasLink(args.fileOf(link), args),
};

function hasLink(file: FileValue | null, args: Arguments): boolean {
  const link = args.link();
  return file !== null && link instanceof LinkValue && file.linkKeys.has(linkKey(link));
}

export function withDisplay(link: LinkValue | ExternalLink, display: Value): Value {
  if (isEmpty(display)) return link;
  if (link instanceof ExternalLink) return new ExternalLink(link.url, display);
  const icon = display instanceof RenderedValue && display.type === "icon" ? display : undefined;
  const label = display instanceof LinkValue ? (display.label ?? linkTarget(display)) : toText(display);
  // As in a note, the label is all that is left of a link that leads nowhere.
  if (!link.to) return new WrittenLink(new LinkValue({ path: label, label }), undefined, icon);
  return new WrittenLink(link.with({ label: icon ? link.label : label, embed: false }), linkTarget(link), icon);
}
