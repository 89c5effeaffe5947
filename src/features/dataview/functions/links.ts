import { parseWikilink } from "../../../markdown/link-syntax.ts";
import type { QueryContext } from "../../../query/context.ts";
import { ObjectValue, type LinkValue } from "../../../query/values.ts";
import { form, overAll, overFirst, type Library } from "./definition.ts";
import { ExternalLink } from "./types.ts";

export const LINK_FUNCTIONS: Library = {
  link: overAll(
    form(["string"], ([target], context) => resolve(target, {}, context)),
    form(["string", "null"], ([target], context) => resolve(target, {}, context)),
    form(["string", "string"], ([target, label], context) => resolve(target, { label }, context)),
    form(["string", "string", "boolean"], ([target, label, embed], context) =>
      resolve(target, { label, embed }, context),
    ),
    form(["link"], ([link]) => link),
    form(["link", "null"], ([link]) => link),
    form(["link", "string"], ([link, label]) => link.with({ label: label || undefined })),
  ),
  embed: overAll(
    form(["link"], ([link]) => link.with({ embed: true })),
    form(["link", "boolean"], ([link, embed]) => link.with({ embed })),
  ),
  elink: overFirst(
    form(["string"], ([url]) => new ExternalLink(url)),
    form(["string", "null"], ([url]) => new ExternalLink(url)),
    form(["string", "string"], ([url, label]) => new ExternalLink(url, label)),
  ),
  meta: {
    forms: [
      form(
        ["link"],
        ([{ label, embed, path, fragment }]) =>
          new ObjectValue([
            ["display", label ?? null],
            ["embed", embed],
            ["path", path],
            ["subpath", fragment?.replace(/^\^/, "") ?? null],
            ["type", fragment === undefined ? "file" : fragment.startsWith("^") ? "block" : "header"],
          ]),
      ),
    ],
  },
};

function resolve(
  target: string,
  { label, embed }: { label?: string; embed?: boolean },
  context: QueryContext,
): LinkValue {
  context.step(10);
  const link = parseWikilink(target);
  return context.index.link({ ...link, label: label || link.label, embed }, context);
}
