import type { MarkdownIt } from "markdown-it";
import { countNewlines, foldName } from "../../common/text.ts";
import { strayTagsInBody, type StrayTag } from "../../vault/privacy/stray-tags.ts";
import { isSecret, type Finding } from "./finding.ts";
import type { SecretNames } from "./names.ts";
import { admonitionType, MAX_FENCE_DEPTH, parseBlocks, parseInline } from "./outline.ts";

const TAG_LIKE = /#((?:[^\s\p{P}$+<=>^`|~]|[-_/・·])+)/gu;
const COMMENT_MARK = /%%|<!--|-->/g;
/** The parser reads a tag after a bracket, a comma or an element as text, but the writer means it as a tag. */
const BEFORE_LOOSE_TAG = /^[\s([,;]?$/;

/**
 * Finds the tags that are secret or may be meant to be. Unlike a page's tags, they count in comments and secrets too.
 */
export function findTags(md: MarkdownIt, source: string, names: SecretNames, firstLine: number): Finding[] {
  const stray = names.hasTags ? strayTagsInBody(source.replace(/\r\n?/g, "\n"), firstLine) : [];
  const inText = findHashTags(md, source, names, firstLine);
  return inText.some(isSecret) ? inText : [...secretsAmong(stray, names), ...inText];
}

function secretsAmong(tags: StrayTag[], names: SecretNames): Finding[] {
  return tags.flatMap(({ tag, line }) => {
    const verdict = names.judge("tag", tag);
    return isSecret(verdict) ? { kind: "tag", ...verdict, line } : [];
  });
}

function findHashTags(md: MarkdownIt, source: string, names: SecretNames, firstLine: number): Finding[] {
  if (!source.includes("#")) return [];
  const isNotable = [...new Set(source.match(TAG_LIKE))].some((tag) =>
    names.judge("tag", tag.slice(1), tag.slice(1).replace(/_{1,3}$/, "")),
  );
  // Comments are searched as text. The dot keeps the spaces after a comment's marker from making it code.
  return isNotable ? search(md, source.replace(/\r\n?/g, "\n").replace(COMMENT_MARK, ". "), names, firstLine, 0) : [];
}

/** For text that is not Markdown. */
export function findTagsInText(text: string, names: SecretNames, line: number): Finding[] {
  return [...text.matchAll(TAG_LIKE)].flatMap(({ 1: tag, index }) => {
    const verdict = BEFORE_LOOSE_TAG.test(text.slice(Math.max(0, index - 1), index)) && names.judge("tag", tag!);
    return verdict ? { kind: "tag", ...verdict, line } : [];
  });
}

/** Drops suspects in comments and secret parts, since the text of those must not be stored. */
export function withoutHiddenSuspects(findings: Finding[], shownTags: string[]): Finding[] {
  const isShown = (name: string): boolean =>
    shownTags.some((tag) => foldName(`${tag}/`).startsWith(foldName(`${name}/`)));
  return findings.filter(({ kind, match, name }) => kind !== "tag" || match !== "suspect" || isShown(name));
}

function search(md: MarkdownIt, text: string, names: SecretNames, firstLine: number, depth: number): Finding[] {
  return parseBlocks(md, text, countNewlines(text) + 1).flatMap(({ token, start }): Finding[] => {
    if (!token.content.includes("#")) return [];
    let line = firstLine + start;
    if (admonitionType(token) !== undefined) {
      if (depth === MAX_FENCE_DEPTH) return findTagsInText(token.content, names, line);
      return search(md, token.content, names, line + 1, depth + 1);
    }
    if (token.type !== "inline" && token.type !== "html_block") return [];
    if (token.type === "html_block" && /^\s*<(?:pre|script|style)\b/i.test(token.content)) return [];
    let isQuoted = false;
    return parseInline(md, token.content).flatMap(({ type, content, meta }): Finding[] => {
      if (type === "softbreak" || type === "hardbreak") line++;
      if (type === "link_open" || type === "link_close") isQuoted = type === "link_open";
      if (type === "html_inline" && /^<\/?code\b/i.test(content)) isQuoted = content[1] !== "/";
      if (isQuoted) return [];
      if (type === "footnote_ref") return findTagsInText((meta?.inline as { content: string }).content, names, line);
      if (type === "text") return findTagsInText(content, names, line);
      const verdict = type === "tag" && names.judge("tag", content);
      return verdict ? [{ kind: "tag", ...verdict, line }] : [];
    });
  });
}
