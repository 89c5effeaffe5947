import { expect, test } from "vitest";
import { createEnv } from "../../src/markdown/env.ts";
import { createParser } from "../../src/markdown/parser.ts";

test("a rule that is replaced or turned off after a first parse takes effect, whatever it starts with", () => {
  const md = createParser({ strictLineBreaks: false, html: "safe" });
  const render = () => md.renderInline("@ *a*", createEnv());
  expect(render()).toBe("@ <em>a</em>");

  md.inline.ruler.at("entity", (state) => {
    if (state.src[state.pos] !== "@") return false;
    state.pending += "at";
    state.pos++;
    return true;
  });
  md.disable("emphasis");
  expect(render()).toBe("at *a*");
});
