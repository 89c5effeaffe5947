import { UserError, warning, type Diagnostic } from "../../common/diagnostic.ts";
import { ASSET_FOLDER } from "../../model/urls/url-space.ts";
import { finishContent, type Content, type Rendered } from "../../outputs/output.ts";
import { OUTPUT_RECORD } from "../../vault/files/symlinks.ts";
import { ContentQueue } from "./content-queue.ts";
import { FileWriter } from "./file-writer.ts";
import { withLock } from "./lock.ts";
import type { Manifest } from "./manifest.ts";
import type { ReportProgress } from "../options.ts";
import { OutFolder } from "./out-folder.ts";
import {
  folderHashes,
  formatRecord,
  hasStrayPage,
  isRecordedInAnyCase,
  pathHash,
  readRecord,
  removeRecorded,
} from "./record.ts";
import type { Session } from "../session.ts";

export interface WriteOptions {
  out: string;
  manifest: Manifest;
  /** Set where rendering can fail, so that a failure leaves the previous site as it was. It costs memory. */
  renderFirst: boolean;
  changes: Changes;
  onProgress?: ReportProgress;
}

/** What a build has done to the output, over all its tries. */
export interface Changes {
  rendered: Set<string>;
  written: Set<string>;
  removed: number;
  diagnostics: Diagnostic[];
}

type Stale = [path: string, content: Rendered["content"]];

/** Renders the stale outputs, and removes those that are gone. Returns their problems. */
export async function writeSite(session: Session, paths: string[], options: WriteOptions): Promise<Diagnostic[]> {
  const { out, manifest, changes, onProgress } = options;
  const { host, plan } = session;
  host.fs.makeFolder(out);
  return withLock(host, out, async (keepAlive) => {
    const folder = new OutFolder(host.fs, out);
    const problems: Diagnostic[] = [];
    manifest.stamps.clear();

    function render(path: string): Required<Rendered> {
      // From now on the plan calls it current, but the file on disk is not until it is written.
      changes.rendered.add(path);
      return plan.render(path);
    }
    function keepOrRender(path: string): { content?: Rendered["content"]; diagnostics: readonly Diagnostic[] } {
      const diagnostics = changes.rendered.has(path) ? undefined : plan.ifCurrent(path);
      const stamp = diagnostics && folder.stamp(path);
      if (!diagnostics || !manifest.vouchesFor(path, stamp!)) return render(path);
      manifest.stamps.set(path, stamp!);
      return { diagnostics };
    }
    async function* renderStale(): AsyncGenerator<Stale> {
      for (const [index, path] of paths.entries()) {
        keepAlive();
        onProgress?.("writing", index + 1, paths.length);
        const { content, diagnostics } = await session.run(() => keepOrRender(path));
        for (const diagnostic of diagnostics) problems.push(diagnostic);
        if (content !== undefined) yield [path, content];
      }
    }
    const rendered: Stale[] = [];
    if (options.renderFirst) for await (const stale of renderStale()) rendered.push(stale);
    const contentOf = async (path: string): Promise<Content> => finishContent(await session.run(() => render(path)));
    changes.removed += await updateRecord(paths, contentOf, folder, options);

    const writer = new FileWriter(host, folder, out);
    const queue = new ContentQueue(host, (path, content) => {
      keepAlive();
      return writer.write([path, content], ([changed, stamp]) => {
        manifest.stamps.set(path, stamp);
        if (changed) changes.written.add(path);
      });
    });
    try {
      for await (const [path, content] of options.renderFirst ? rendered : renderStale())
        await queue.add(path, content);
      await queue.finish();
      await writer.finish();
    } finally {
      await queue.close();
      await writer.close();
    }
    manifest.stamps.set(OUTPUT_RECORD, folder.stamp(OUTPUT_RECORD));
    return problems;
  });
}

/**
 * Removes the files that the site no longer has, and returns how many. The old record holds until they are gone,
 * and the new one before its files are there, so a kill loses track of none.
 */
async function updateRecord(
  paths: string[],
  contentOf: (path: string) => Promise<Content>,
  folder: OutFolder,
  options: WriteOptions,
): Promise<number> {
  const { out, manifest, changes } = options;
  const isUntouched = manifest.vouchesFor(OUTPUT_RECORD, folder.stamp(OUTPUT_RECORD));
  folder.tidy();
  const { hashes: gone, isWhole, isIncomplete } = readRecord(folder.fs, out);
  if (isUntouched && !isIncomplete && manifest.listsOnly([...paths, OUTPUT_RECORD])) return 0;

  const isLost = !isWhole && folder.stat(ASSET_FOLDER) !== undefined;
  const recovered = isUntouched ? [] : manifest.paths().filter((path) => manifest.vouchesFor(path, folder.stamp(path)));
  for (const path of recovered) gone.add(pathHash(path));
  const isJustLost = isLost && !isIncomplete && recovered.length === 0;

  const hashes = [...paths.map(pathHash), ...folderHashes(paths)];
  const isNew = hashes.map((hash) => !gone.delete(hash));
  if (!isLost)
    await refuseToOverwrite(
      paths.filter((_, index) => isNew[index]),
      contentOf,
      gone,
      folder,
      out,
    );
  const removed = gone.size > 0 ? removeRecorded(folder.fs, out, gone) : 0;
  // Such a page may be private by now, so the warning stays for as long as the page does.
  const hasStrays = (isJustLost || isIncomplete) && hasStrayPage(folder.fs, out, new Set(paths));
  if (isJustLost || hasStrays) changes.diagnostics.push(lostRecord(out));
  if (!isWhole || recovered.length > 0 || isNew.includes(true) || gone.size > 0)
    folder.put(OUTPUT_RECORD, formatRecord(hashes, hasStrays));
  return removed;
}

function lostRecord(out: string): Diagnostic {
  const message = `The list of the site's files, "${OUTPUT_RECORD}", was missing or damaged, so pages that you have since removed or made private may still lie in "${out}". To be sure, empty that folder and build again.`;
  return warning("lost-record", message);
}

async function refuseToOverwrite(
  added: string[],
  contentOf: (path: string) => Promise<Content>,
  gone: Set<string>,
  folder: OutFolder,
  out: string,
): Promise<void> {
  const present = new Set(folder.fs.list(out).map(({ name }) => name));
  for (const path of added) {
    if (!present.has(path.split("/", 1)[0]!) || !folder.stat(path)?.isFile()) continue;
    // On a disk that ignores letter case, this may be a file of ours under its old spelling.
    if (isRecordedInAnyCase(gone, path) || folder.holds(path, await contentOf(path))) continue;
    const message = `The site would overwrite "${path}" in "${out}", which Coldframe did not write. Move it away, or give --out another folder.`;
    throw new UserError(2, { code: "out", message });
  }
}
