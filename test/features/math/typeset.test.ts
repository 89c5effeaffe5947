import { expect, test, vi } from "vitest";
import { markup, tex, typeset } from "./helpers.ts";

test("a comment changes no byte, whether the formula works or fails", () => {
  const note = (comment: string) => typeset([`a % ${comment}\n+ b`, `\\nosuch % ${comment}`]);
  expect(note("one")).toEqual(note(tex`another } \label{x}`));
});

test("the annotation holds the author's own TeX", () => {
  expect(typeset([tex`\mbox{a} < b`])[0]?.html).toContain(tex`x-tex">\mbox{a} &lt; b</annotation>`);
});

test("a web link keeps its address", () => {
  const [link] = typeset([tex`\boxed{\href{https://example.com/a%20b?c=1&d_e#f}{x}}`]);
  expect(markup(link).match(/href="[^"]*"/g)).toEqual(['href="https://example.com/a%20b?c=1&amp;d_e#f"']);
});

test.each([
  tex`\href{javascript:planted}{x}`,
  tex`\href{slot:0}{x}`,
  tex`\href{../planted}{x}`,
  tex`\url{https://example.com}`,
  tex`\htmlId{planted}{x} \cssId{planted}{x} \class{planted}{x} \htmlClass{planted}{x} \htmlData{a=planted}{x}`,
  tex`\style{background:url(planted)}{x} \bbox[background:url(planted)]{x} \color{red;planted:1}x`,
])("%s adds no link, image, id, class or style", (source) => {
  expect(markup(typeset([source])[0])).not.toMatch(/planted|<a |<img|href=/);
});

test.each([
  [tex`\nosuch`, "not a known command"],
  [tex`\frac{a}{b`, "never closed"],
  [tex`a}`, "closes nothing"],
  [tex`\begin{matrix}a\end{cases}`, tex`missing \end{matrix}`],
  [tex`a & b`, "outside an environment"],
  [tex`\includegraphics{https://example.com/planted.png}`, "cannot hold a picture"],
  [tex`\ce{A\bond{x}B}`, "chemical formula can't be read"],
  [tex`\begin{nosuch}a\end{nosuch}`, tex`\begin{nosuch} is not a known environment`],
  [tex`x_a_b`, "two subscripts"],
  [tex`x^`, "A ^ has nothing after it"],
  [tex`\left(a`, tex`has no \right`],
  [tex`a\right)`, tex`has no \left`],
  [tex`\left x\right)`, "no bracket"],
  [tex`\text{\frac12}`, tex`\frac doesn't work inside text`],
  [tex`\frac{a}`, "lacks an argument"],
  [tex`\rule{1}{2}`, "its unit"],
  [tex`a \over b \over c`, "twice"],
  [tex`a\limits_b`, tex`right after \sum`],
  ["\\,".repeat(11_000), "too many commands"],
  [tex`\mbox`, "lacks an argument"],
  [tex`\def\a{\a}\a`, "without end"],
  [tex`\def\a#1{\a{#1#1}}\a x`, "without end"],
  [tex`\newenvironment{a}{\begin{a}}{}\begin{a}`, "without end"],
  [tex`\rule{1em}{99999999em}`, "larger than a page"],
  [tex`\kern-99999em x`, "larger than a page"],
  ["x_\\left(".repeat(500), "nested too deeply"],
  ["{".repeat(5000), "nested too deeply"],
  ["x+".repeat(50_000), "too long"],
])("bad formula %# fails alone", (source, message) => {
  const [bad, good] = typeset([source, "x"]);
  expect(bad).toMatchObject({ html: "", source, error: expect.stringContaining(message) as string });
  expect(markup(good)).toContain("<mi>x</mi>");
});

test.each([
  [tex`\def\a{12}\frac\a\a`, tex`\frac{12}{12}`],
  [tex`\def\a{xy}\frac{1} \a \hat\a \a`, tex`\frac{1}{xy}\hat{xy}xy`],
  [tex`\def\a{\mathbb}\hat\a R`, tex`\hat{\mathbb R}`],
  [tex`\text{in \ce{H2O}}`, tex`\text{in $\ce{H2O}$}`],
  [tex`x_\mod a`, tex`x_{\mod a}`],
])("%s is set as %s", (source, plain) => {
  const [actual, wanted] = typeset([source, plain]);
  expect(markup(actual)).toBe(markup(wanted));
});

test("nothing is printed", () => {
  const spies = (["log", "warn", "error"] as const).map((method) => vi.spyOn(console, method));
  typeset([tex`\message{a}\errmessage{b}\show\alpha`, "€ ☃ é 中", tex`\text{☃} \mathbb{☃} \\`]);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});
