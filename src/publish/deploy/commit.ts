import type { SiteFile } from "../../build/build.ts";
import { UserError } from "../../common/diagnostic.ts";
import { gitFailure } from "./failures.ts";
import { quoted, splitFields } from "./git.ts";
import type { ScratchRepository } from "./scratch-repository.ts";

export const CNAME = "CNAME";
const IMPORTED = "refs/coldframe/built";
const VAULT_CNAME_TRAILER = "Coldframe-CNAME: vault";
const NO_IDENTITY = /tell me who you are|auto-detect|empty ident/i;

/** The files of a commit. */
export interface Tree {
  id: string;
  /** The id of each file's content, by its path. */
  files: Map<string, string>;
}

export interface Commit {
  id: string;
  tree: string;
  parents: string[];
  /** Whether Coldframe made it, and nobody amended its files since. */
  isOurs: boolean;
  /** Whether its CNAME came from the vault, and not from the host. */
  hasVaultCname: boolean;
}

/**
 * `git fast-import` stores bytes as they are, whatever the attributes, filters, ignore files or line-ending settings.
 */
export async function storeSite(
  repository: ScratchRepository,
  files: SiteFile[],
  keptCname: string | undefined,
): Promise<Tree> {
  function* commands(): Generator<string | Uint8Array> {
    yield `commit ${IMPORTED}\ncommitter Coldframe <> 0 +0000\ndata 0\n`;
    if (keptCname) yield `M 100644 ${keptCname} ${CNAME}\n`;
    for (const file of files) {
      const bytes = file.read();
      yield `M 100644 inline ${quoted(file.path)}\ndata ${bytes.length}\n`;
      yield bytes;
      yield "\n";
    }
    // This prints the id of the whole tree.
    yield 'ls ""\n\ndone\n';
  }
  const printed = await repository.read(["fast-import", "--quiet", "--done"], commands());
  return readTree(repository, /tree (\w+)/.exec(printed)![1]!);
}

export async function readTree(repository: ScratchRepository, id: string): Promise<Tree> {
  const entries = splitFields(await repository.read(["ls-tree", "-r", "-z", "--full-tree", id]));
  const files = entries.map((entry): [string, string] => {
    const [, content, path] = /^\d+ \w+ (\w+)\t(.*)$/s.exec(entry)!;
    return [path!, content!];
  });
  return { id, files: new Map(files) };
}

/** The commit has no parent, and its message names no note. */
export async function commitSite(repository: ScratchRepository, tree: Tree, hasVaultCname: boolean): Promise<string> {
  const message = `Publish the site\n\n${markOf(tree.id)}\n${hasVaultCname ? `${VAULT_CNAME_TRAILER}\n` : ""}`;
  const result = await repository.run(["commit-tree", tree.id], [message]);
  if (result.status === 0) return result.stdout.trim();
  if (!NO_IDENTITY.test(result.stderr)) throw gitFailure("git", "Git cannot record the site.", result);
  throw new UserError(1, {
    code: "no-identity",
    message: `Git does not know who you are. Run: git config --global user.name "Your Name" and then: git config --global user.email you@example.com. Both will be visible in the repository.`,
  });
}

/** The commits that were fetched of a branch, newest first. */
export async function readHistory(repository: ScratchRepository, ref: string): Promise<Commit[]> {
  const options = ["--first-parent", "--encoding=UTF-8", "--format=%T %P%n%B%x00"];
  return splitFields(await repository.read(["rev-list", ...options, ref, "--"])).map((entry) => {
    const [heading, ids, ...lines] = entry.trim().split("\n");
    const [tree = "", ...parents] = ids!.trim().split(" ");
    const isOurs = parents.length === 0 && lines.includes(markOf(tree));
    return {
      id: heading!.slice("commit ".length),
      tree,
      parents,
      isOurs,
      hasVaultCname: lines.includes(VAULT_CNAME_TRAILER),
    };
  });
}

function markOf(tree: string): string {
  return `Coldframe-Site: ${tree}`;
}
