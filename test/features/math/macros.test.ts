import { expect, test } from "vitest";
import { createTypesetter } from "../../../src/features/math/tex/typeset.ts";
import { shown, tex, typeset } from "./helpers.ts";

test.each([
  [tex`\usepackage[danish]{babel}\newcommand{\R}{r}`, tex`\R`, "r"],
  [tex`\newcommand*\pair[2][0]{(#1,#2)}`, tex`\pair a \pair[b]{c}`, "(0,a)(b,c)"],
  [tex`\newcommand{\a}{x}\providecommand{\a}{y}`, tex`\a`, "x"],
  [tex`\DeclareMathOperator*{\best}{best}`, tex`\best x`, "bestx"],
  [tex`\DeclarePairedDelimiter\floor\lfloor\rfloor`, tex`\floor{x}\floor*{y}\floor[\big]{z}`, "⌊x⌋⌊y⌋⌊z⌋"],
  [tex`\newenvironment{named}[1]{#1:\begin{matrix}}{\end{matrix}.}`, tex`\begin{named}{M}a\end{named}`, "M:a."],
  [tex`\let\old=\alpha \renewcommand{\alpha}{(\old)}`, tex`\alpha`, "(α)"],
  [tex`\def\swap(#1,#2){#2#1}`, tex`\swap(a,{b,c})`, "b,ca"],
  [tex`\newcommand{\make}[1]{\newcommand{#1}[1]{##1!}} \make\loud`, tex`\loud x`, "x!"],
  [tex`\newcommand{\g}{\gamma}`, tex`\g{}a \def\h#1{\gamma#1}\h b`, "γaγb"],
  [tex`\newcommand{\red}[1]{\color{#f00}#1}`, tex`\red x`, "x"],
  [tex`\newcommand{\dim}[1]{\color{#123456}#1}`, tex`\dim x`, "x"],
  [tex`\newcommand{\me}{Ann}`, tex`\text{\me s}`, "Anns"],
])("%s makes %s show %s", (preamble, source, text) => {
  expect(shown(typeset([source], { preamble })[0])).toBe(text);
  expect(createTypesetter(preamble).preambleProblems).toEqual([]);
});

test("a bad statement is reported by line, and the others hold", () => {
  const preamble = [
    "% sets",
    tex`\newcommand{\a}{1}`,
    tex`\newcommand{b}{2}`,
    tex`\newcommand{\c}{\frac{3}`,
    tex`\def\d{4}`,
  ].join("\n");
  expect(createTypesetter(preamble).preambleProblems.map((problem) => problem.line)).toEqual([3, 4]);
  expect(shown(typeset([tex`\a\d`], { preamble })[0])).toBe("14");
});

test("a macro holds for the rest of its note, and for no other note", () => {
  const typesetter = createTypesetter(tex`\def\a{0}`);
  const note = (...sources: string[]) =>
    typesetter.typesetNote(sources.map((source) => ({ tex: source, display: false })));
  const first = note(tex`\a`, tex`{\gdef\a{1}} \newcommand{\b}{2}`, tex`\a\b`, tex`\def\c{3} \def\d{4}`);
  expect([shown(first[0]), shown(first[2])]).toEqual(["0", "12"]);
  expect(first[3]).toEqual({ html: "", source: tex`\def\c{3} \def\d{4}`, labels: [], unknownLabels: [] });
  const second = note(tex`\a`, tex`\a\b`);
  expect(shown(second[0])).toBe("0");
  expect(second[1]?.error).toContain(tex`\b is not a known command`);
});
