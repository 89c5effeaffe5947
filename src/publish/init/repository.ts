import { realpathSync } from "node:fs";
import { readGit } from "../../host/node/git.ts";

interface Repository {
  root: string;
  /** Absent while no branch is checked out. */
  branch?: string;
}

/** The git repository that holds a folder, if any does. */
export async function findRepository(folder: string): Promise<Repository | undefined> {
  const root = await askGit(folder, "rev-parse", "--show-toplevel");
  if (root === undefined) return undefined;
  const head = await askGit(folder, "symbolic-ref", "--quiet", "HEAD");
  return { root: realpathSync.native(root), branch: head?.replace(/^refs\/heads\//, "") };
}

/** The first line of git's answer. Undefined if there is none, or no git. */
export async function askGit(folder: string, ...command: string[]): Promise<string | undefined> {
  const lines: string[] = [];
  return (await readGit(folder, command, "\n", (line) => void lines.push(line))) ? lines[0] : undefined;
}
