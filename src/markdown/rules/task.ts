import type { MarkdownIt, StateCore } from "markdown-it";
import { attributes } from "../../common/html.ts";
import { renderAs } from "../env.ts";
import { plainText } from "../plain-text.ts";

const MARK = /^\[([^\]\n])\](?:[ \t]+|$|(?=\n))/u;

/** `- [ ]`, `- [x]`, and any other single character in the brackets. */
export function tasks(md: MarkdownIt): void {
  md.core.ruler.before("inline", "task", findTasks);
  md.core.ruler.push("task_checkbox", addCheckboxes);
  renderAs(md, "task_checkbox", ({ info, content }) => {
    const named = attributes({ "aria-label": content || `[${info}]` });
    return `<input type="checkbox" class="task-list-item-checkbox" disabled${info === " " ? "" : " checked"}${named}>`;
  });
}

function findTasks({ tokens }: StateCore): void {
  tokens.forEach((item, index) => {
    if (item.type === "list_item_open" && tokens[index + 1]?.type === "paragraph_open") {
      const inline = tokens[index + 2]!;
      const [typed, mark] = MARK.exec(inline.content) ?? [];
      if (!typed || !mark) return;
      inline.content = inline.content.slice(typed.length);
      inline.meta = { taskMark: mark };
      item.attrSet("class", mark === " " ? "task-list-item" : "task-list-item is-checked");
      item.attrSet("data-task", mark);
    }
  });
}

function addCheckboxes(state: StateCore): void {
  for (const { meta, children } of state.tokens) {
    if (typeof meta?.taskMark !== "string" || !children) continue;
    const checkbox = new state.Token("task_checkbox", "input", 0);
    checkbox.info = meta.taskMark;
    checkbox.content = [...plainText(children).slice(0, 160)].slice(0, 80).join("");
    children.unshift(checkbox);
  }
}
