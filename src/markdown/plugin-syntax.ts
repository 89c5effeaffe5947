import { UserError } from "../common/diagnostic.ts";
import { attributes } from "../common/html.ts";
import type { FenceRenderer, Plugin } from "../extend/plugin.ts";
import { renderCode } from "./rules/fence.ts";
import type { FenceRule, Syntax } from "./syntax.ts";

/** Adapts a user's plugin, or the config's fence commands, to the interface of features. */
export function syntaxOfPlugin(plugin: Plugin): Syntax {
  const fences = Object.entries(plugin.fences ?? {}).map(([language, render]) => [language, ruleOf(render)]);
  return { rules: (md) => plugin.markdown?.(md), fences: Object.fromEntries(fences) as Syntax["fences"] };
}

/** Where a command fails, its fence stays code, with a warning. */
function ruleOf(renderer: FenceRenderer): FenceRule<{ html: string; keepSource?: boolean }> {
  return {
    async prepare({ source, token, line, note }, { sanitize }) {
      try {
        const result = await renderer(source, { info: token.info });
        if (result === undefined || result === null) return undefined;
        const { html, keepSource } = typeof result === "object" ? result : { html: result, keepSource: false };
        return { html: await sanitize(String(html ?? "")), keepSource };
      } catch (error) {
        if (error instanceof UserError) throw error;
        note.problems.push({ severity: "warning", code: "command", line, message: (error as Error).message });
        return undefined;
      }
    },
    render(fence, extraAttributes, { html, keepSource }) {
      const result = `<div${attributes({ class: `fence-result block-language-${fence.language}` })}>${html}</div>`;
      return `<div${extraAttributes}>${keepSource ? renderCode(fence, "") : ""}${result}</div>`;
    },
  };
}
