import { bundledLanguagesInfo } from "shiki/langs";

/** For each of Shiki's grammars, the other names that Obsidian's Prism knows or that people write. */
const OTHER_NAMES: Record<string, string> = {
  apache: "apacheconf htaccess",
  asm: "nasm masm assembly x86asm armasm asm6502",
  awk: "gawk",
  bat: "dos",
  c: "clike h",
  "common-lisp": "commonlisp",
  cpp: "cc cxx hpp arduino ino cuda",
  csharp: "dotnet",
  diff: "patch git",
  docker: "containerfile",
  dotenv: "env",
  "emacs-lisp": "emacs",
  "fortran-free-form": "fortran",
  go: "golang",
  groovy: "gradle",
  handlebars: "mustache",
  html: "markup htm xhtml",
  ini: "conf cfg editorconfig gitconfig",
  javascript: "node",
  jinja: "django jinja2 nunjucks njk",
  json: "webmanifest",
  latex: "context",
  matlab: "octave",
  "objective-c": "objectivec",
  pascal: "objectpascal delphi",
  powershell: "pwsh",
  python: "python3 py3",
  shellsession: "shell-session sh-session",
  sql: "mysql postgresql postgres pgsql sqlite tsql",
  vb: "visual-basic vba vbnet basic",
  wolfram: "mathematica nb",
  xml: "svg mathml ssml atom rss xaml plist",
  yaml: "base",
};

const GRAMMARS: ReadonlyMap<string, string> = new Map([
  ...Object.entries(OTHER_NAMES).flatMap(([id, names]) => names.split(" ").map((name) => [name, id] as const)),
  ...bundledLanguagesInfo.flatMap(({ id, aliases = [] }) =>
    [id, ...aliases].map((name) => [name.toLowerCase(), id] as const),
  ),
]);

/** The grammar for a fence's language, or nothing for plain text. */
export function grammarFor(language: string): string | undefined {
  const name = language.toLowerCase();
  // Prism writes a diff of some language as `diff-js`.
  return GRAMMARS.get(name.startsWith("diff-") ? "diff" : name);
}
