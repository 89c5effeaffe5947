import { concatBytes } from "#bytes";
import { warning, type Diagnostic } from "../../common/diagnostic.ts";
import { contentHash } from "../../common/hash.ts";
import type { Host } from "../../host/host.ts";
import { SecretNames } from "../../markdown/secrets/names.ts";
import type { VaultFile } from "../../vault/files/scan.ts";
import { isMarkdown } from "../../vault/paths.ts";
import type { CacheFolder } from "../cache/cache-folder.ts";
import type { FileHashes } from "../cache/file-hashes.ts";
import type { Defaults } from "../defaults.ts";
import type { ReportProgress } from "../options.ts";
import { unreadableFile } from "../verdicts.ts";
import type { CompileJob } from "./compile-file.ts";
import { optionsCacheKey, type CompileOptions } from "./compile-options.ts";
import type { CompiledFile } from "./compiled-file.ts";
import { decodeFiles, withFields, type EncodedFile } from "./encoded-file.ts";
import type { CompilePool } from "./pool.ts";
import { findTagsInProperties, markedSecret, secretTagOf, withheldByTag } from "./secrets.ts";

/** The cache is split into this many files, so that an edit rewrites only one. */
const BUCKETS = 32;
const MAX_FILE_BYTES = 20_000_000;

/** The result of loading a file. Exactly one of the first two fields is set. */
export interface Loaded {
  encoded?: EncodedFile;
  problem?: Diagnostic;
  /** Reading, compiling or a command failed, so the same bytes may give another result next time. */
  mayDiffer?: boolean;
}

/** Compiled files by content, for one set of options. */
export class CompiledFiles {
  readonly optionsKey: string;
  /** How many files the last `load` had to compile. */
  compiledCount = 0;

  private readonly host: Host;
  private readonly options: CompileOptions;
  private readonly secretNames: SecretNames;
  private readonly cache: CacheFolder;
  private readonly entries = new Map<string, EncodedFile>();
  private readonly unsavedBuckets = new Set<number>();
  private restored: Promise<unknown> | undefined;
  private pool: CompilePool | undefined;

  constructor(host: Host, options: CompileOptions, cache: CacheFolder) {
    this.host = host;
    this.options = options;
    this.optionsKey = optionsCacheKey(options);
    this.secretNames = new SecretNames(options.markdown.secrets);
    this.cache = cache;
  }

  /** Returns the results in the order of `files`. */
  async load(
    files: VaultFile[],
    hashes: FileHashes,
    defaults: Defaults,
    onProgress?: ReportProgress,
  ): Promise<Loaded[]> {
    await (this.restored ??= Promise.all(Array.from({ length: BUCKETS }, (_, bucket) => this.restore(bucket))));
    const jobs = new Map<string, CompileJob>();
    const keys = files.map((file) => this.identify(file, defaults.restrictionsOf(file), hashes, jobs));

    this.compiledCount = jobs.size;
    const failures = new Map<string, string>();
    /** These files are not cached, since a failed command may work next time. */
    const withFailedCommands = new Map<string, EncodedFile>();
    if (jobs.size > 0) {
      this.pool ??= new (await import("./pool.ts")).CompilePool(this.host, this.options);
      let done = 0;
      await this.pool.run([...jobs.values()], (key, result) => {
        onProgress?.("reading", ++done, jobs.size);
        if ("failure" in result) failures.set(key, result.failure);
        else if (this.options.extensions && result.compiled.note?.body.problems.some(({ code }) => code === "command"))
          withFailedCommands.set(key, result);
        else {
          this.entries.set(key, result);
          this.unsavedBuckets.add(bucketOf(key));
        }
      });
    }

    return keys.map((key, index): Loaded => {
      if (typeof key !== "string") return { problem: key, mayDiffer: key.code !== "limit" };
      if (this.entries.has(key)) return { encoded: this.entries.get(key) };
      if (withFailedCommands.has(key)) return { encoded: withFailedCommands.get(key), mayDiffer: true };
      return { problem: compileFailure(files[index]!, failures.get(key)), mayDiffer: true };
    });
  }

  /** Drops what the vault no longer has, so that a note made private leaves the cache too. */
  save(used: ReadonlySet<string | undefined>): void {
    for (const key of this.entries.keys()) {
      if (used.has(key)) continue;
      this.entries.delete(key);
      this.unsavedBuckets.add(bucketOf(key));
    }
    if (this.unsavedBuckets.size === 0) return;
    const buckets = new Map([...this.unsavedBuckets].map((bucket): [number, EncodedFile[]] => [bucket, []]));
    for (const entry of this.entries.values()) buckets.get(bucketOf(entry.key))?.push(entry);
    for (const [bucket, entries] of buckets)
      this.cache.write(this.nameOf(bucket), concatBytes(entries.map(({ bytes }) => bytes)));
    this.unsavedBuckets.clear();
    // What was compiled under other settings may be private by now.
    this.cache.keepNewest("notes-", 1);
  }

  /** The config's defaults may give a file a secret tag. */
  withDefaults(file: VaultFile, original: CompiledFile, defaults: Defaults): CompiledFile {
    const compiled = defaults.fillIn(file, original);
    const { privacy, note } = compiled;
    if (!note || compiled === original) return compiled;
    const tags = findTagsInProperties(note.known.tags, note.properties, this.secretNames);
    if (!this.options.markdown.secrets?.shown) return withheldByTag(privacy, tags) ?? compiled;
    const isTagged = secretTagOf(tags) ?? secretTagOf(note.body.secrets);
    return isTagged ? { ...compiled, note: withFields(note, { known: markedSecret(note.known) }) } : compiled;
  }

  private async restore(bucket: number): Promise<void> {
    const bytes = await this.cache.fetchBytes(this.nameOf(bucket));
    for (const entry of bytes ? decodeFiles(bytes) : []) this.entries.set(entry.key, entry);
  }

  /** Returns the file's cache key, or the reason that it has none. Adds a job if the key is not in the cache. */
  private identify(
    file: VaultFile,
    restrictions: CompileJob["restrictions"],
    hashes: FileHashes,
    jobs: Map<string, CompileJob>,
  ): string | Diagnostic {
    if (file.size > MAX_FILE_BYTES) {
      const message = `This file is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB, so it is left out. Split it up.`;
      return warning("limit", message, { file: file.path });
    }
    const kind = file.kind as CompileJob["kind"];
    const markdown = kind === "note" || isMarkdown(file.path);
    let suffix = kind === "note" ? "" : `-${kind}${markdown ? "-md" : ""}`;
    if (restrictions.length > 0) suffix += `-${contentHash(JSON.stringify(restrictions))}`;
    const known = hashes.peek(file);
    if (known && this.entries.has(known + suffix)) return known + suffix;
    try {
      const { bytes, hash } = hashes.read(file);
      const key = hash + suffix;
      if (!this.entries.has(key)) jobs.set(key, { key, kind, isMarkdown: markdown, bytes, restrictions });
      return key;
    } catch (error) {
      return unreadableFile(file, error);
    }
  }

  private nameOf(bucket: number): string {
    return `notes-${this.optionsKey}/${bucket}.jsonl`;
  }
}

function bucketOf(key: string): number {
  return parseInt(key.slice(0, 2), 16) % BUCKETS;
}

function compileFailure({ path }: VaultFile, reason: string | undefined): Diagnostic {
  return warning("compile", `Coldframe could not read this file (${reason}), so it is left out. Please report it.`, {
    file: path,
  });
}
