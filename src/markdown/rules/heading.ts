import type { MarkdownIt, StateCore } from "markdown-it";
import { memoize } from "../../common/memoize.ts";
import { slugify } from "../../common/slug.ts";
import type { Heading } from "../compiled.ts";
import { noteEnv } from "../env.ts";
import { plainText } from "../plain-text.ts";
import { identify } from "./block-id.ts";

const slugOf = memoize(slugify);

/** Lists the headings, and gives each an id. */
export function headings(md: MarkdownIt): void {
  md.core.ruler.push("heading_id", identifyHeadings);
}

function identifyHeadings({ tokens, env: shared }: StateCore): void {
  const env = noteEnv(shared);
  const repeats = new Map<string, number>();
  let inFootnotes = false;

  tokens.forEach((token, index) => {
    if (token.type === "footnote_start") inFootnotes = true;
    if (token.type !== "heading_open") return;
    const inline = tokens[index + 1]!;
    const text = plainText(inline.children ?? []);
    const slug = slugOf(text) || "section";
    let id = slug;
    while (env.ids.has(id)) {
      repeats.set(slug, (repeats.get(slug) ?? 0) + 1);
      id = `${slug}-${repeats.get(slug)}`;
    }
    identify(token, id, env);
    if (typeof token.meta?.blockId === "string") env.blocks.set(token.meta.blockId, id);

    const heading: Heading = { level: Number(token.tag[1]), text, id, offset: 0 };
    if (inline.content !== text) heading.source = inline.content;
    if (token.level > 0 || inFootnotes) heading.nested = true;
    env.headings.push(heading);
  });
}
