import type { Session } from "../../build/session.ts";
import { compareCodePoints } from "../../common/text.ts";
import { ASSET_FOLDER, outputPathOf } from "../../model/urls/url-space.ts";
import type { Tree } from "./commit.ts";
import { splitFields } from "./git.ts";
import type { ScratchRepository } from "./scratch-repository.ts";

const SUPPORT_FILE = /^(?:\.nojekyll|404\.html|feed\.xml|sitemap(?:_\d+)?\.xml|robots\.txt)$/;
/** Patterns that show that a page holds a note's body, and that it is unlisted. */
const [OPEN_NOTE, UNLISTED] = ["<article[^>]*markdown-rendered", '<meta name="robots" content="noindex">'];

export interface Change {
  /** A `listing` is a page without a note: a folder's, a tag's, a redirect. `support` is theme and data files. */
  kind: "page" | "listing" | "attachment" | "support";
  /** From the site's root. */
  path: string;
  /** The file in the vault. A withdrawn file has none, since the branch doesn't record sources. */
  source?: string;
  access?: "password" | "unlisted";
}

export interface Changes {
  added: Change[];
  changed: Change[];
  withdrawn: Change[];
}

/** How the built site differs from the deployed one. */
export async function listChanges(
  repository: ScratchRepository,
  session: Session,
  before: Tree | undefined,
  after: Tree,
): Promise<Changes> {
  const changes: Changes = { added: [], changed: [], withdrawn: [] };
  if (before?.id === after.id) return changes;
  const sources = sourcesByPath(session);
  const [open, unlisted] = await Promise.all([
    pagesHolding(repository, OPEN_NOTE, before, after),
    pagesHolding(repository, UNLISTED, before, after),
  ]);

  for (const [path, content] of after.files) {
    const previous = before?.files.get(path);
    if (previous === content) continue;
    const change = sources.get(path) ?? { kind: kindOf(path), path };
    // A URL can stay the same while a note replaces a folder's listing or a password form, or the reverse.
    const opens = change.source !== undefined && (open.gained(path) || unlisted.lost(path));
    const closes = change.source === undefined && open.lost(path);
    if (closes) changes.withdrawn.push({ kind: "page", path });
    else changes[previous === undefined || opens ? "added" : "changed"].push(change);
  }
  for (const path of before?.files.keys() ?? []) {
    if (!after.files.has(path)) changes.withdrawn.push({ kind: open.lost(path) ? "page" : kindOf(path), path });
  }
  for (const list of [changes.added, changes.changed, changes.withdrawn]) {
    list.sort((a, b) => compareCodePoints(a.source ?? a.path, b.source ?? b.path));
  }
  return changes;
}

export function sourcesByPath({ model, open }: Session): Map<string, Change> {
  const changes = [
    ...model.visibility.pages().map(({ url, path, isLocked, unlisted }): Change => {
      const access = isLocked ? "password" : unlisted ? "unlisted" : undefined;
      return { kind: "page", path: outputPathOf(url), source: path, access };
    }),
    ...open.attachments().map(({ url, path, sealedIn }): Change => ({
      kind: "attachment",
      path: url,
      source: path,
      access: sealedIn && "password",
    })),
  ];
  return new Map(changes.map((change) => [change.path, change]));
}

function kindOf(path: string): Change["kind"] {
  if (path.startsWith(`${ASSET_FOLDER}locked/`)) return "attachment";
  if (path.startsWith(ASSET_FOLDER) || SUPPORT_FILE.test(path)) return "support";
  return path.endsWith(".html") ? "listing" : "attachment";
}

/** The pages that start or stop matching a pattern with this deploy. */
async function pagesHolding(
  repository: ScratchRepository,
  pattern: string,
  before: Tree | undefined,
  after: Tree,
): Promise<Record<"gained" | "lost", (path: string) => boolean>> {
  const search = ["grep", "-l", "-z", "--no-color", "-E", pattern];
  const listed = before && (await repository.run([...search, before.id, after.id, "--", "*.html"]));
  const found = new Set(splitFields(listed?.stdout ?? ""));
  const holds = (tree: Tree | undefined, path: string): boolean => found.has(`${tree?.id}:${path}`);
  return {
    gained: (path) => holds(after, path) && !holds(before, path),
    lost: (path) => holds(before, path) && !holds(after, path),
  };
}
