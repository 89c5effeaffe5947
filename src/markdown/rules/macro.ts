import type { MarkdownIt, StateBlock, StateCore, StateInline, Token } from "markdown-it";
import { escapeHtml } from "../../common/html.ts";
import { lineOf, noteEnv, renderAs } from "../env.ts";
import { readMacroCall, type MacroCall } from "./macro-call.ts";

const END_OF_CALL = /\s*\}\}/y;
const CODE_TAG = /^<(\/?)(?:code|pre|kbd|samp)[\s>]/i;

/** `{{ name(…) }}`, and `{% call name(…) %}` with Markdown up to `{% endcall %}`. Only these `names` count. */
export function macros(md: MarkdownIt, names: readonly string[]): void {
  md.inline.ruler.before("link", "macro", (state, silent) => readInline(state, silent, names));
  md.block.ruler.before("table", "macro_edge", (state, line, _end, silent) => readEdge(state, line, silent, names), {
    alt: ["paragraph", "reference", "blockquote", "list"],
  });
  md.core.ruler.push("macro_pair", pairEdges);

  const callOf = (token: Token): MacroCall => token.meta!.call as MacroCall;
  renderAs(md, "macro", (token, env) =>
    env.slots.inText({ kind: "macro", call: callOf(token), line: lineOf(token, env) }),
  );
  renderAs(md, "macro_start", (token, env) =>
    env.slots.inText({ kind: "macro", call: callOf(token), line: lineOf(token, env), opens: true }),
  );
  renderAs(md, "macro_end", (_token, env) => env.slots.inText({ kind: "macro-end" }));
  renderAs(md, "macro_stray", ({ content }) => `<p>${escapeHtml(content)}</p>\n`);
}

function readInline(state: StateInline, silent: boolean, names: readonly string[]): boolean {
  const found = state.src.startsWith("{{", state.pos) && readMacroCall(state.src, state.pos + 2, names);
  if (!found) return false;
  END_OF_CALL.lastIndex = found.end;
  if (!END_OF_CALL.test(state.src) || END_OF_CALL.lastIndex > state.posMax || isInCodeTag(state)) return false;
  if (!silent) state.push("macro", "", 0).meta = { call: found.call };
  state.pos = END_OF_CALL.lastIndex;
  return true;
}

function isInCodeTag({ src, tokens }: StateInline): boolean {
  if (!src.includes("<")) return false;
  const tag = tokens.findLast(
    ({ type, content }) => type === "macro" || (type === "html_inline" && CODE_TAG.test(content)),
  );
  return tag !== undefined && CODE_TAG.exec(tag.content)?.[1] === "";
}

function readEdge(state: StateBlock, line: number, silent: boolean, names: readonly string[]): boolean {
  const start = state.bMarks[line]! + state.tShift[line]!;
  if (!state.src.startsWith("{%", start) || state.sCount[line]! - state.blkIndent >= 4) return false;
  const text = state.src.slice(start, state.eMarks[line]).trimEnd();
  const opener = /^\{%\s*call\s/.exec(text);
  const found = opener && readMacroCall(text, opener[0].length, names);
  const opens = found && /^\s*%\}$/.test(text.slice(found.end));
  if (!opens && !(state.env.hasMacroBody && /^\{%\s*endcall\s*%\}$/.test(text))) return false;
  if (silent) return true;
  state.env.hasMacroBody = true;
  const token = state.push(opens ? "macro_start" : "macro_end", "", 0);
  Object.assign(token, { content: text, map: [line, line + 1], meta: { call: found?.call } });
  state.line = line + 1;
  return true;
}

/** A macro's body must end in the block where it starts. A call that is alone in its paragraph may produce blocks. */
function pairEdges({ tokens, env }: StateCore): void {
  const open: Token[] = [];
  const giveUp = (token: Token): void => {
    token.type = "macro_stray";
    const message = "This macro's body has no end, so the call shows as text. Add {% endcall %} on a line of its own.";
    noteEnv(env).problems.push({ severity: "warning", code: "macro", line: lineOf(token, noteEnv(env)), message });
  };
  tokens.forEach((token, index) => {
    while (open.length > 0 && open.at(-1)!.level > token.level) giveUp(open.pop()!);
    if (token.type === "macro_start") open.push(token);
    else if (token.type === "macro_end" && open.at(-1)?.level === token.level) open.pop();
    else if (token.type === "macro_end") token.type = "macro_stray";
    else if (
      token.children?.length === 1 &&
      token.children[0]!.type === "macro" &&
      tokens[index - 1]!.type === "paragraph_open"
    ) {
      tokens[index - 1]!.tag = tokens[index + 1]!.tag = "div";
      tokens[index - 1]!.attrSet("class", "el-p");
    }
  });
  open.forEach(giveUp);
}
