import { expect, test } from "vitest";
import { compile } from "../../markdown/helpers.ts";
import { markup, shown, tex, typeset } from "./helpers.ts";

test.each(["equation", "align", "gather", "eqnarray", "multline"])("%s gets no number by itself", (name) => {
  expect(markup(typeset([`\\begin{${name}}a\\end{${name}}`])[0])).not.toMatch(/eqn-num|katex-tag/);
});

test("labels are numbered in order, and references find them both ways", () => {
  const note = typeset([
    tex`\eqref{c}`,
    tex`a \label{a}`,
    tex`\begin{align} b \label{b} \tag{B} \\ x \\ c \label{c} \end{align}`,
    tex`\ref{a}, \text{see \eqref{b}}, \eqref{none}`,
  ]);
  expect(note.map(shown)).toEqual(["(2)", "a(1)", "bxc(B)(2)", "1,see(B),(???)"]);
  expect(note.map((formula) => formula.labels)).toEqual([[], ["a"], ["b", "c"], []]);
  expect(markup(note[3]).match(/<a [^>]*>/g)).toEqual([
    '<a href="#a" data-equation="a">',
    '<a href="#b" data-equation="b">',
  ]);
});

test("a label is escaped, and belongs to the first formula that has it", () => {
  const note = typeset([tex`a \label{x_"<&}`, tex`b \label{x_"<&}`, tex`\eqref{x_"<&}`]);
  expect(note.map((formula) => formula.labels)).toEqual([['x_"<&'], [], []]);
  expect(markup(note[2])).toContain('<a href="#x_&quot;&lt;&amp;" data-equation="x_&quot;&lt;&amp;">');
});

test("tags work inline, without parentheses, and inside inner environments", () => {
  expect(shown(typeset([tex`a \tag{1}`], { display: false })[0])).toBe("a(1)");
  expect(typeset([tex`a \tag*{$\star$}`, tex`\boxed{\begin{aligned}a\tag2\end{aligned}}`]).map(shown)).toEqual([
    "a⋆",
    "a(2)",
  ]);
});

test("an inner environment is one equation, unless several rows are tagged", () => {
  const note = typeset([
    tex`\begin{equation}\tag{A}\begin{aligned}a \label{a}\\ b\end{aligned}\end{equation}`,
    tex`\begin{aligned}a \tag{B}\\ b \tag{C}\end{aligned}`,
    tex`\eqref{a}`,
  ]);
  expect(note.map(shown)).toEqual(["ab(A)", "ab(B)(C)", "(A)"]);
});

test("a tag that refers to itself ends", () => {
  expect(shown(typeset([tex`a \label{a} \tag{\ref{a}b}`])[0])).toBe("a(bb)");
});

test("a reference to no label gets one warning, at its line", async () => {
  const { problems } = await compile("$\\eqref{a}$\n\n$\\ref{gone} \\eqref{gone}$\n\n$$x \\label{a}$$");
  expect(problems).toMatchObject([{ code: "math-reference", line: 3, message: expect.stringContaining('"gone"') }]);
});
