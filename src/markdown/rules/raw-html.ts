import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { noteEnv, type NoteEnv } from "../env.ts";
import { ACTIVE, PHRASING, RAW_TEXT, SAFE_HTML, SAFE_MATHML, SAFE_SVG, UNWRAPPED, VOID } from "../html/elements.ts";
import { withoutMarkerEntities } from "../slots.ts";

const TAG_START = /^<(\/?)([a-z][\w:-]*)/i;
const MAX_UNCLOSED = 100;
const RAW_TEXT_OR_TAG =
  /<(script|style|textarea)\b[^]*?(?:<\/\1|$)|<\/?[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|=(?!\s*["'])|[^<>=])*>|<(?=\/?[a-z]|!--)/gi;

/** Tells HTML from text that only looks like it, such as `List<Seed>`, and lists it for the sanitiser. */
export function rawHtml(md: MarkdownIt): void {
  const block = md.block.ruler.__rules__.find((rule) => rule.name === "html_block")!;
  const readBlock = block.fn;
  md.block.ruler.at(
    "html_block",
    (state, line, endLine, silent) => {
      const start = state.bMarks[line]! + state.tShift[line]!;
      if (state.src[start] !== "<") return false;
      const text = state.src.slice(start, state.eMarks[line]);
      return isMarkup(text, state.src, noteEnv(state.env)) && readBlock(state, line, endLine, silent);
    },
    { alt: block.alt },
  );
  md.core.ruler.before("text_join", "raw_html", recordRawHtml);
}

function recordRawHtml(state: StateCore): void {
  if (!state.src.includes("<")) return;
  const env = noteEnv(state.env);
  const recordHtml = (token: Token): void => {
    token.content = withoutMarkerEntities(token.content).replace(/<iframe\b[^<>]*>/gi, (tag) => {
      const neverEnds = tag.endsWith("/>") || !namesInNote(state.src, env).has("/iframe");
      return neverEnds ? `${tag}</iframe>` : tag;
    });
    env.rawHtml.push(token);
  };

  for (const token of state.tokens) {
    if (token.type === "html_block") {
      token.content = escapeUnfinishedTags(token.content, namesInNote(state.src, env));
      recordHtml(token);
    }
    const unclosed: string[] = [];
    for (const child of token.children ?? []) {
      if (child.type !== "html_inline") continue;
      if (!isMarkup(child.content, state.src, env)) {
        child.type = "text";
        if (child.content.startsWith("<!--")) child.content = "";
        continue;
      }
      recordHtml(child);
      const [, slash, typedName = ""] = TAG_START.exec(child.content) ?? [];
      const name = typedName.toLowerCase();
      if (!slash && PHRASING.has(name) && unclosed.length < MAX_UNCLOSED) unclosed.push(name);
      else if (slash && unclosed.includes(name)) unclosed.splice(unclosed.lastIndexOf(name), 1);
    }
    if (unclosed.length === 0) continue;
    // As in Obsidian, a forgotten `</b>` ends with its paragraph and doesn't run through the note.
    const closer = new state.Token("html_inline", "", 0);
    closer.content = unclosed.reduceRight((tags, name) => `${tags}</${name}>`, "");
    token.children!.push(closer);
  }
}

/** A tag, quoted value, comment or `<style>` that never ends would swallow the rest of the note. */
function escapeUnfinishedTags(html: string, endings: Set<string>): string {
  return html.replace(RAW_TEXT_OR_TAG, (found, _name, at: number) => {
    if (found === "<") return html[at + 1] === "!" && endings.has("-->") ? found : "&lt;";
    const name = TAG_START.exec(found)![2]!.toLowerCase();
    const swallows = (RAW_TEXT.has(name) || ACTIVE.has(name)) && !VOID.has(name) && name !== "iframe";
    return swallows && !endings.has(`/${name}`) ? found.replaceAll("<", "&lt;") : found;
  });
}

function isMarkup(text: string, source: string, env: NoteEnv): boolean {
  const [, slash, typedName] = TAG_START.exec(text) ?? [];
  if (typedName === undefined) return /^<!doctype/i.test(text);
  const name = typedName.toLowerCase();
  const closed = (): boolean => slash === "/" || namesInNote(source, env).has(`/${name}`);
  if (SAFE_HTML.has(name) || ACTIVE.has(name) || UNWRAPPED.has(name)) {
    if (name === "iframe") return true;
    if (VOID.has(name)) return SAFE_HTML.has(name) || text.includes("=");
    const mayStayOpen =
      name === typedName && SAFE_HTML.has(name) && !RAW_TEXT.has(name) && !/^(?:map|select)$/.test(name);
    return mayStayOpen || closed();
  }
  if (SAFE_SVG.has(name) && namesInNote(source, env).has("/svg")) return true;
  if (SAFE_MATHML.has(name) && namesInNote(source, env).has("/math")) return true;
  return env.trustsHtml && closed();
}

/** The end tags that the note has, as `/name`, and `-->` if it has one. */
function namesInNote(source: string, env: NoteEnv): Set<string> {
  env.endTags ??= new Set(source.match(/(?<=<)\/[a-z][\w:-]*|-->/gi)?.map((name) => name.toLowerCase()));
  return env.endTags as Set<string>;
}
