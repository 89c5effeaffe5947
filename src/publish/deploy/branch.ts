import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../common/diagnostic.ts";
import { CNAME, readHistory, readTree, type Commit, type Tree } from "./commit.ts";
import { gitFailure } from "./failures.ts";
import { REMOTE_ALIAS, type Remote } from "./remote.ts";
import type { ScratchRepository } from "./scratch-repository.ts";

const FETCHED = "refs/coldframe/deployed";
/** GitHub adds a commit or two each time the custom domain is saved. */
const MAX_CNAME_COMMITS = 50;

/** The branch as it is on the remote. */
export interface Deployed {
  tip: string;
  tree: Tree;
  /** `edited` means Coldframe's commit with someone else's commits on top. */
  maker: "coldframe" | "edited" | "other";
  isDefault: boolean;
  /** The blob id of a CNAME file that did not come from the vault. */
  hostCname?: string;
}

export async function checkBranchName(repository: ScratchRepository, branch: string): Promise<void> {
  const isOdd = /^(?:-|refs\/|HEAD$)/.test(branch);
  const isPlain = /^[\w-]+$/.test(branch);
  if (!isOdd && (isPlain || (await repository.run(["check-ref-format", `refs/heads/${branch}`])).status === 0)) return;
  const message = `"${branch}" cannot be the name of a branch. Give --branch a name such as gh-pages.`;
  throw new UserError(2, { code: "branch", message });
}

/** Undefined if the remote has no such branch. */
export async function fetchBranch(
  repository: ScratchRepository,
  remote: Remote,
  branch: string,
): Promise<Deployed | undefined> {
  async function contact(words: string[]): Promise<string> {
    const result = await repository.run(words);
    if (result.status !== 0) throw gitFailure("remote", `${remote.shown} cannot be read.`, result, remote.urls);
    return result.stdout;
  }
  const ref = `refs/heads/${branch}`;
  const listed = (await contact(["ls-remote", "--symref", REMOTE_ALIAS, "HEAD", ref])).split("\n");
  if (!listed.some((line) => line.endsWith(`\t${ref}`))) return undefined;
  const depth = `--depth=${MAX_CNAME_COMMITS + 1}`;
  await contact(["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", depth, REMOTE_ALIAS, `${ref}:${FETCHED}`]);

  const history = await readHistory(repository, FETCHED);
  const [tip, root] = [history[0]!, history.at(-1)!];
  const tree = await readTree(repository, tip.tree);
  const maker = !root.isOurs ? "other" : (await onlySetCname(repository, history)) ? "coldframe" : "edited";
  const cname = tree.files.get(CNAME);
  const isVaultCname = root.hasVaultCname && cname === (await readTree(repository, root.tree)).files.get(CNAME);
  // Marks the repository as shallow. Only then does a push skip the files that an unrelated commit already has.
  appendFileSync(join(repository.folder, "shallow"), `${root.id}\n`);
  const isDefault = listed.includes(`ref: ${ref}\tHEAD`);
  return { tip: tip.id, tree, maker, isDefault, hostCname: isVaultCname ? undefined : cname };
}

async function onlySetCname(repository: ScratchRepository, history: Commit[]): Promise<boolean> {
  for (const { id, parents } of history.slice(0, -1)) {
    if (parents.length !== 1) return false;
    if ((await repository.read(["diff-tree", "-r", "--name-only", parents[0]!, id])) !== CNAME) return false;
  }
  return true;
}

/** Replaces the branch, if it still is at `expectedTip`, or still does not exist. */
export async function pushBranch(
  repository: ScratchRepository,
  remote: Remote,
  branch: string,
  commit: string,
  expectedTip = "",
): Promise<void> {
  const ref = `refs/heads/${branch}`;
  const options = ["--porcelain", "--no-verify", "--no-follow-tags", "--no-signed", "--recurse-submodules=no"];
  const lease = `--force-with-lease=${ref}:${expectedTip}`;
  const result = await repository.run(["push", ...options, lease, REMOTE_ALIAS, `${commit}:${ref}`]);
  if (result.status === 0) return;
  // The second message comes from the remote, if another push arrived during this one.
  if (/\(stale info\)|but expected \w+|reference already exists/.test(result.stdout + result.stderr)) {
    const message = `Somebody pushed to "${branch}" meanwhile, and it was left as they made it. Deploy again to compare with what is there now.`;
    throw new UserError(1, { code: "pushed-meanwhile", message });
  }
  throw gitFailure("push-refused", `${remote.shown} did not accept the site.`, result, remote.urls);
}
