import { dirname, join, relative, sep } from "#path";
import type { FileSystem } from "../host/file-system.ts";
import type { Host, ReadGit } from "../host/host.ts";
import { type NoteDate, parseDate } from "./properties/dates.ts";

interface FileHistory {
  created?: NoteDate;
  modified?: NoteDate;
}

export interface GitDates {
  head: string;
  shallow: boolean;
  /** Git is not installed, or refuses the repository, as it does one that belongs to another user. */
  unreadable?: true;
  /** By vault path, for tracked files only. In a shallow clone every entry is empty. */
  dates: Record<string, FileHistory>;
}

/** Sets every option that the repository's config could otherwise change, or use to run a program. */
const LOG = [
  ...["log", "-z", "--raw", "--no-abbrev", "--format=%aI", "--encoding=UTF-8", "--date-order", "--root", "--no-merges"],
  ...["--no-show-signature", "--no-ext-diff", "--no-textconv", "--no-notes", "--no-color", "--no-decorate"],
  ...["--ignore-submodules=all", "-O/dev/null", "-l5000"],
];

/** The dates of the vault's files in git. Undefined without a repository or a commit. */
export async function readGitDates(
  { fs, readGit }: Host,
  root: string,
  previous?: GitDates,
): Promise<GitDates | undefined> {
  if (!readGit) return undefined;
  const vault = fs.exists(root) ? fs.realPath(root) : undefined;
  const repository = vault && findRepository(fs, vault);
  if (!repository) return undefined;

  const state: string[] = [];
  const query = ["rev-parse", "--is-shallow-repository", "--verify", "HEAD^{commit}"];
  if (!(await readGit(repository, query, "\n", (line) => void state.push(line)))) {
    // Git gives partial output for a repository without a commit, and none if it cannot read the repository.
    return state.length > 0 ? undefined : { head: "", shallow: false, unreadable: true, dates: {} };
  }
  const shallow = state[0] === "true";
  const head = state[1] ?? "";
  if (previous?.head === head && previous.shallow === shallow) return previous;

  const prefix = vault === repository ? "" : `${relative(repository, vault).replaceAll(sep, "/")}/`;
  const tracked: string[] = [];
  const listing = ["ls-tree", "-r", "-z", "--name-only", "--full-tree", head, ...(prefix ? ["--", prefix] : [])];
  if (!(await readGit(repository, listing, "\0", (path) => void tracked.push(path)))) return undefined;

  const histories =
    shallow || tracked.length === 0
      ? tracked.map((): FileHistory => ({}))
      : // A partial clone lacks the old contents that finding an edited rename needs.
        ((await readHistories(readGit, repository, [head, "-M"], tracked)) ??
        (await readHistories(readGit, repository, [head, "-M100%"], tracked)));
  if (!histories) return undefined;
  const vaultPath = (path: string): string => path.normalize("NFC").slice(prefix.normalize("NFC").length);
  return { head, shallow, dates: Object.fromEntries(tracked.map((path, at) => [vaultPath(path), histories[at]!])) };
}

function findRepository(fs: FileSystem, folder: string): string | undefined {
  if (fs.exists(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : findRepository(fs, dirname(folder));
}

/** Walks back through the whole repository's log, since a note may have come from outside the vault's folder. */
async function readHistories(
  readGit: ReadGit,
  repository: string,
  range: string[],
  paths: string[],
): Promise<FileHistory[] | undefined> {
  const histories = paths.map((): FileHistory => ({}));
  /** The files whose first commit has not been reached yet, by their name at this point of the log. */
  const followed = new Map(paths.map((path, index) => [path, histories[index]!]));
  /** One branch may edit a file under its old name after another renamed it. */
  const strayEdits = new Map<string, NoteDate | undefined>();

  function applyChange(header: string, [from = "", to = from]: string[], date: NoteDate | undefined): void {
    const [, , before, after, status] = header.split(" ");
    const history = followed.get(to);
    if (!history) {
      if (status === "M") strayEdits.set(to, later(strayEdits.get(to), date));
      else strayEdits.delete(to);
      return;
    }
    if (status === "D") return;
    if (before !== after) history.modified = later(history.modified, date);
    history.created = date;
    if (status === "A" || from !== to) followed.delete(to);
    if (from === to || followed.has(from)) return;
    followed.set(from, history);
    history.modified = later(history.modified, strayEdits.get(from));
  }

  // The fields are a commit's date, then for each change a header and one path, or two for a rename.
  let date: NoteDate | undefined;
  let header = "";
  let changed: string[] = [];
  const succeeded = await readGit(repository, [...LOG, ...range, "--"], "\0", (field) => {
    if (header === "") {
      if (field.trimStart().startsWith(":")) header = field.trimStart();
      else date = parseDate(field);
    } else if (changed.push(field) === (/ R\d*$/.test(header) ? 2 : 1)) {
      applyChange(header, changed, date);
      header = "";
      changed = [];
    }
    return followed.size > 0;
  });
  return succeeded ? histories : undefined;
}

function later(a: NoteDate | undefined, b: NoteDate | undefined): NoteDate | undefined {
  return a && b && b.time > a.time ? b : (a ?? b);
}
