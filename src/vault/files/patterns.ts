import picomatch from "picomatch";
import { foldName } from "../../common/text.ts";
import { isMarkdown, toVaultPath } from "../paths.ts";

export type PathTest = (path: string) => boolean;

const GLOB_SYNTAX = /[*?[{]|[+@!]\(/;
/** A leading `!` is part of the name: nothing takes a file back out of `exclude`. */
const GLOB_OPTIONS = { dot: true, nonegate: true, windows: false, flags: "s" };

/** Brackets alone don't count: `[2023] Diary` is more likely a name than a pattern. */
export function hasWildcards(pattern: string): boolean {
  return /[*?]|\{.*,.*\}/.test(pattern);
}

/** Whether a pattern counts from the top of the vault. Any other matches a name at any depth. */
export function isAnchored(pattern: string): boolean {
  return toVaultPath(pattern).includes("/") || /^\.?[/\\]/.test(pattern);
}

/** Tests whether a path, or a folder that it lies in, matches one of the patterns of `exclude` or `include`. */
export function matchPatterns(patterns: readonly string[]): PathTest {
  const tests = patterns.map(compilePattern);
  if (tests.length === 0) return () => false;
  return (path) => {
    const folded = fold(path);
    for (let end = folded.length; end > 0; end = folded.lastIndexOf("/", end - 1)) {
      const level = folded.slice(0, end);
      if (tests.some((test) => test(level))) return true;
    }
    return false;
  };
}

/** Obsidian shows notes without `.md`, so a writer who names one in `exclude` may well leave it off. */
export function matchExcluded(patterns: readonly string[]): PathTest {
  const matches = matchPatterns(patterns);
  const matchesName = matchPatterns(patterns.filter((pattern) => !hasWildcards(pattern) && !/[/\\]$/.test(pattern)));
  return (path) => matches(path) || (isMarkdown(path) && matchesName(path.slice(0, -".md".length)));
}

/** Tests whether a path lies in this folder. The folder's name is literal, and not a pattern. */
export function matchFolder(folder: string): PathTest {
  const prefix = `${fold(toVaultPath(folder))}/`;
  return (path) => fold(path).startsWith(prefix);
}

function compilePattern(typed: string): PathTest {
  const folded = fold(typed.trim());
  const literal = toVaultPath(folded);
  if (literal === "") return () => folded !== "";
  const isFromTop = isAnchored(folded);
  const asTyped = folded.replace(/^\.?\/|\/$/g, "");
  const globs = GLOB_SYNTAX.test(literal) ? compileGlobs(literal, asTyped) : [];
  return (path) => {
    const name = path.slice(path.lastIndexOf("/") + 1);
    const subject = isFromTop ? path : name;
    return (
      subject === literal || (name === asTyped && !folded.includes("/")) || globs.some((glob) => glob.test(subject))
    );
  };
}

/** In `Diary (old)/*.md` the brackets are part of a name, and in `*.{png,jpg}` they are not: each reading is tried. */
function compileGlobs(pattern: string, asTyped: string): RegExp[] {
  const escaped = [/[()|+@!"]/g, /[()|+@!"[\]]/g, /[()|+@!"[\]{}]/g].map((signs) => pattern.replace(signs, "\\$&"));
  return [...new Set([pattern, asTyped, ...escaped])].map((reading) => picomatch.makeRe(reading, GLOB_OPTIONS));
}

/** A Greek sigma has two lower-case forms, chosen by what follows it, and in a pattern that may be a `*`. */
function fold(text: string): string {
  return foldName(text).replaceAll("ς", "σ");
}

export const EVERYTHING = "**";
/** The innermost braces that offer a choice. */
const CHOICE = /\{([^{}]*,[^{}]*)\}/;

/** Rewrites a pattern to be relative to `folder`, so that it matches the same files there. */
export function rebasePattern(pattern: string, folder: string): string[] {
  if (matchPatterns([pattern])(folder)) return [EVERYTHING];
  if (!isAnchored(pattern)) return [pattern];
  // A final slash keeps what is left of `*/Journal` from naming the note `Journal.md` too.
  const ending = hasWildcards(pattern) || /[/\\]$/.test(pattern) ? "/" : "";
  const rests = expandChoices(pattern).flatMap((reading) =>
    descend(toVaultPath(reading).split("/"), folder.split("/")),
  );
  return [...new Set(rests.map((rest) => (rest.length === 0 ? EVERYTHING : `/${rest.join("/")}${ending}`)))];
}

/** Expands choices, since `{Work/Old,Diary}` cannot be split at its slashes. The braces may also be part of a name. */
function expandChoices(pattern: string): string[] {
  const choice = /\{[^}]*\/|\{.*\{/.test(pattern) ? CHOICE.exec(pattern) : null;
  if (!choice) return [pattern];
  return [pattern, ...choice[1]!.split(",").flatMap((option) => expandChoices(pattern.replace(CHOICE, () => option)))];
}

/** The possible remainders of a pattern's segments once these folders are matched. */
function descend(segments: string[], folders: string[]): string[][] {
  const [segment, ...rest] = segments;
  const [folder, ...below] = folders;
  if (segment === undefined || folder === undefined) return [segments];
  if (segment === "**") return [...descend(rest, folders), ...descend(segments, below)];
  return matchPatterns([`/${segment}`])(folder) ? descend(rest, below) : [];
}
