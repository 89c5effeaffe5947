import { COLOR_COMMANDS } from "./colors.ts";
import { fill, ignore, templates, type Command } from "../command.ts";
import { enclose } from "./enclose.ts";
import { PHYSICS_COMMANDS } from "./physics.ts";
import { SYMBOLS } from "./symbols.ts";
import { TexError, textOf, tokenize } from "../tokens.ts";

const tex = String.raw;

const TEMPLATES: Record<string, string> = {
  // Plain TeX
  "\\matrix": tex`\begin{matrix}#1\end{matrix}`,
  "\\array": tex`\begin{matrix}#1\end{matrix}`,
  "\\pmatrix": tex`\begin{pmatrix}#1\end{pmatrix}`,
  "\\cases": tex`\begin{plaincases}#1\end{plaincases}`,
  "\\eqalign": tex`\begin{aligned}#1\end{aligned}`,
  "\\eqalignno": tex`\begin{aligned}#1\end{aligned}`,
  "\\displaylines": tex`\begin{gather}#1\end{gather}`,
  "\\cr": tex`\\`,
  "\\newline": tex`\\`,
  "\\mbox": tex`\text{#1}`,
  "\\textsl": tex`\textit{#1}`,
  "\\textsc": tex`\text{#1}`,
  "\\mit": tex`\it`,
  "\\oldstyle": tex`\rm`,
  "\\Tiny": tex`\tiny`,
  "\\strut": tex`\mathstrut`,
  "\\Rule": tex`\rule[-#3]{#1}{#2}`,
  "\\Space": tex`\hspace{#1}\rule[-#3]{0em}{#2}`,
  "\\mspace": tex`\mskip{#1}`,
  "\\hfill": tex`\quad`,
  "\\ensuremath": "#1",
  "\\bgroup": "{",
  "\\egroup": "}",
  // AMS and mathtools
  "\\sideset": tex`\mathop{{}#1\!\mathop{#3}\nolimits#2}`,
  "\\prescript": "{}^{#1}_{#2}{#3}",
  "\\overunderset": tex`\overset{#1}{\underset{#2}{#3}}`,
  "\\shoveleft": "{#1}",
  "\\shoveright": "{#1}",
  "\\intertext": tex`\text{#1}\\`,
  "\\splitfrac": tex`\substack{\textstyle#1\quad\\\textstyle\quad#2}`,
  "\\overparen": tex`\overgroup`,
  "\\underparen": tex`\undergroup`,
  "\\overarc": tex`\overgroup`,
  "\\wideparen": tex`\overgroup`,
  "\\centernot": tex`\not`,
  "\\xlongrightarrow": tex`\xrightarrow`,
  "\\xlongleftarrow": tex`\xleftarrow`,
  // Without the arrow, the value would read as a power.
  "\\cancelto": tex`{{\cancel{#2}}^{\nearrow^{#1}}}`,
  "\\nicefrac": tex`{{}^{#1}\!/_{#2}}`,
  "\\sfrac": tex`\nicefrac`,
  // Fonts
  "\\mathbbm": tex`\mathbb`,
  "\\mathds": tex`\mathbb`,
  "\\mathbfit": tex`\boldsymbol`,
  "\\mathbfcal": tex`\pmb{\mathcal{#1}}`,
  "\\mathup": tex`\mathrm`,
  "\\symbf": tex`\boldsymbol`,
  "\\scr": tex`\mathscr`,
};

/** A command that shows only its argument number `shown` of `count`. */
function keepArgument(shown: number, count: number): Command {
  return (reader) => fill(`{#${shown}}`, ...Array.from({ length: count }, () => reader.argument()));
}

const unicode: Command = (reader) => {
  while (reader.optional());
  const code = Number(textOf(reader.argument()).replace(/^x/i, "0x"));
  if (!Number.isInteger(code) || code < 32 || code > 0x10ffff) {
    throw new TexError("\\unicode needs the number of a character, such as \\unicode{x2603}.");
  }
  return code < 128 ? tokenize(`{\\char${code}}`) : [String.fromCodePoint(code)];
};

/** `\raise 2pt{x}` */
function shift(sign: 1 | -1): Command {
  return (reader) => {
    let size = "";
    while (!/[a-z]{2}$/.test(size) && size.length < 20) size += textOf(reader.argument());
    const [, amount = "0", unit = "pt"] = /^([-+]?[\d.]+)([a-z]{2})$/.exec(size) ?? [];
    const boxed = reader.accept("\\hbox") || reader.accept("\\text");
    return fill(tex`\raisebox{#1}{${boxed ? "#2" : "$#2$"}}`, `${sign * Number(amount)}${unit}`, reader.argument());
  };
}

const IGNORED: [count: number, names: string][] = [
  [0, "@ / - global long protect nonumber notag hfil hfilll displaybreak allowdisplaybreaks nonscript displaylimits"],
  [0, "linebreak nolinebreak noindent centering xspace makeatletter makeatother"],
  [1, "vspace leftroot uproot cline rowcolor cellcolor columncolor arrayrulecolor mathtoolsset noalign"],
  // KaTeX would print these to the console.
  [1, "message errmessage show"],
  [2, "setlength setcounter"],
];

/** What MathJax and its packages know and KaTeX doesn't, in KaTeX's terms. */
export const MATHJAX_COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    ...templates({ ...SYMBOLS, ...TEMPLATES }),
    ...Object.fromEntries(
      IGNORED.flatMap(([count, names]) => names.split(" ").map((name) => [`\\${name}`, ignore(count)])),
    ),
    ...PHYSICS_COMMANDS,
    ...COLOR_COMMANDS,
    "\\enclose": enclose,
    "\\unicode": unicode,
    "\\raise": shift(1),
    "\\lower": shift(-1),
    "\\root": (reader) => fill(tex`\sqrt[{#1}]{#2}`, reader.until(["\\of"]), reader.argument()),
    "\\buildrel": (reader) => fill(tex`\stackrel{#1}{#2}`, reader.until(["\\over"]), reader.argument()),
    "\\multicolumn": keepArgument(3, 3),
    "\\skew": ignore(1),
    "\\class": keepArgument(2, 2),
    "\\cssId": keepArgument(2, 2),
    "\\htmlClass": keepArgument(2, 2),
    "\\htmlId": keepArgument(2, 2),
    "\\htmlData": keepArgument(2, 2),
    "\\mathtip": keepArgument(1, 2),
    "\\texttip": keepArgument(1, 2),
  } satisfies Record<string, Command>),
);
