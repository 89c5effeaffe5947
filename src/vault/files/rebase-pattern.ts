import { toVaultPath } from "../paths.ts";
import { hasWildcards, isAnchored, matchPatterns } from "./patterns.ts";

export const EVERYTHING = "**";
/** The innermost braces that offer a choice. */
const CHOICE = /\{([^{}]*,[^{}]*)\}/;

/** The patterns that match from inside `folder` what `pattern` matches there from outside. */
export function rebasePattern(pattern: string, folder: string): string[] {
  if (matchPatterns([pattern])(folder)) return [EVERYTHING];
  if (!isAnchored(pattern)) return [pattern];
  // A final slash keeps what is left of `*/Journal` from naming the note `Journal.md` too.
  const ending = hasWildcards(pattern) || /[/\\]$/.test(pattern) ? "/" : "";
  const rests = spellOut(pattern).flatMap((reading) => descend(toVaultPath(reading).split("/"), folder.split("/")));
  return [...new Set(rests.map((rest) => (rest.length === 0 ? EVERYTHING : `/${rest.join("/")}${ending}`)))];
}

/** A choice such as `{Work/Old,Diary}` cannot be cut at its slashes. The braces may be part of a name, too. */
function spellOut(pattern: string): string[] {
  const choice = /\{[^}]*\/|\{.*\{/.test(pattern) ? CHOICE.exec(pattern) : null;
  if (!choice) return [pattern];
  return [pattern, ...choice[1]!.split(",").flatMap((option) => spellOut(pattern.replace(CHOICE, () => option)))];
}

/** What may be left of a pattern's segments below these folders. */
function descend(segments: string[], folders: string[]): string[][] {
  const [segment, ...rest] = segments;
  const [folder, ...below] = folders;
  if (segment === undefined || folder === undefined) return [segments];
  if (segment === "**") return [...descend(rest, folders), ...descend(segments, below)];
  return matchPatterns([`/${segment}`])(folder) ? descend(rest, below) : [];
}
