import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, html, text } from "../helpers.ts";

test.each([
  ["a %%b%% c<!-- d -->e", "<p>a  ce</p>"],
  ["a %% b\n\n# c %% d", "<p>a  d</p>"],
  ["- a\n%% b %%\n- c", "<ul><li>a</li><li>c</li></ul>"],
  ["1. a\n\n%% b %%\n\n1. c", "<ol><li>a</li></ol><ol><li>c</li></ol>"],
  ["- a\n\n%% b %%\n\t- c", "<ul><li><p>a</p><ul><li>c</li></ul></li></ul>"],
  ["a\n%% b %%\n---", "<p>a</p><hr>"],
  ["`%%a%%` \\%\\% `<!-- b -->`", "<p><code>%%a%%</code> %% <code>&lt;!-- b --&gt;</code></p>"],
  ["a <!-- b", "<p>a &lt;!-- b</p>"],
])("%j", async (source, markup) => {
  expect(await html(source)).toBe(markup);
});

test.each(["a\n\n%% b\n\nc", "a\n\n<!-- b\n\nc", "a\n\n<div>`%%` b</div>\n\nc"])(
  "%j never ends, so it hides the rest and warns",
  async (source) => {
    const body = await compile(source);
    expect(body.text).toMatch(/^a\W*$/);
    expect(body.problems).toMatchObject([{ code: "unclosed-comment", line: 3 }]);
  },
);

test.each([
  "x | y | z\n-|-|-\n` | %%secret%% <!-- secret --> | ` end",
  "<div>\n`a %%secret%% <!-- secret -->` end\n</div>",
  "<div>\n---\n    %%secret%% end\n</div>",
])("backticks or spaces that make no code protect no comment: %j", async (source) => {
  expect(await text(source)).toMatch(/end$/);
  expect(JSON.stringify(await compile(source))).not.toContain("secret");
});

/** A comment goes where `@` stands. */
const CONTEXTS = [
  "@",
  "a @ b",
  "@ a",
  "*a @* b@",
  "## a @",
  "a @\n===",
  "- a @\n\t- @\n- [ ] b @ ^id",
  "1. a\n\n   @\n2. b",
  "- a\n\t\t- b @",
  "> a @\n> @\n> b",
  "> [!note] a @\n> > [!tip]- @\n> > b",
  "| a @ | b |\n| - | - |\n| @ | c @ |",
  "| a | b |\n| - | - |\n| ` | c @ |",
  "a[^1] b^[c @]\n\n[^1]: d @\n\n    e @",
  "[a @](b) [[c|d @]] ![e @](f.png)",
  '<div title="@">\na @\n</div>',
  "<details>\n\n@\n\n</details>",
  "a <b>@</b>",
  "`a` @ ``b`` @",
  "```\na\n```\n@",
  "> ~~~\n> a\n\n@",
  "$a$ @ $$b$$ @",
  "$a$$b$ @",
  "$5 @ or $6",
  "$$\na\n$$\n@",
  "$$\na\n\nb\n$$ @",
  "https://example.com/a@ #b@",
];
// prettier-ignore
const CONTENT = [
  "secret", " ", "\n", "\n\n", "`", "``", "\n```\n", "\n~~~\n", "$", "$$", "\n$$\n", "[", "]", "[[secret]]", "|", "\\",
  "![[secret.png]]", " #secret", "\n# secret", "\n- ", "\n> ", "\n    ", "\n---\n", "<div>", "</div>", '"', "*", "==",
  "\n[^1]: secret", "\n[a]: secret", " ^secret\n", "<!--", "5% ", "<script>", "\n```\nsecret\n```\n", "\n~~~\nsecret\n~~~\n",
];

function hasHalfFence(content: string) {
  return /```|~~~/.test(content.replace(/\n(```|~~~)\n[^]*?(?<=\n)\1\n/g, "\n"));
}

test("what a comment holds changes nothing, and appears nowhere", async () => {
  const content = fc.array(fc.constantFrom(...CONTENT), { maxLength: 8 }).map((parts) => parts.join(""));
  const comment = fc.tuple(fc.constantFrom(["%%", "%%"], ["<!-- ", " -->"]), content);
  const contexts = fc.array(fc.constantFrom(...CONTEXTS), { minLength: 1, maxLength: 4 });
  const comments = fc.array(comment, { minLength: 1, maxLength: 4 });

  const property = fc.asyncProperty(contexts, comments, fc.constantFrom("\n\n", "\n"), async (blocks, all, gap) => {
    const write = async (filled: boolean) => {
      let count = 0;
      const source = blocks.join(gap).replaceAll("@", () => {
        const [[opener, closer], inside] = all[count++ % all.length]!;
        return opener + (filled ? inside : "secret") + closer;
      });
      // A comment with more lines moves what follows it, and only warnings show that.
      return JSON.stringify(await compile(source), (key, value) => (key === "line" ? undefined : value));
    };
    const plain = await write(false);
    expect(plain).not.toContain("secret");
    const filled = await write(true);
    expect(filled).not.toContain("secret");
    // Half a fence can pair with one beyond its comment. More is hidden then, and the writer must be told.
    if (filled !== plain && all.some(([, inside]) => hasHalfFence(inside)))
      expect(filled).toContain("ambiguous-comment");
    else expect(filled).toBe(plain);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
