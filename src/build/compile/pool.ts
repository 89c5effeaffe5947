import { indexOfAscii } from "#bytes";
import { UserError } from "../../common/diagnostic.ts";
import type { Host } from "../../host/host.ts";
import { markFailedCommands } from "../inputs/extensions.ts";
import { createFileCompiler, type CompileJob } from "./compile-file.ts";
import type { CompileOptions } from "./compile-options.ts";
import type { CompiledFile } from "./compiled-file.ts";
import { decodeFiles, encodeFile, type EncodedFile } from "./encoded-file.ts";

/** Starting and warming up a thread costs about as much as compiling this many bytes. */
const BYTES_PER_WORKER = 600_000;
const MAX_WORKERS = 7;
const BATCH_BYTES = 60_000;
/** The number of batches queued at each worker. The main thread can refill the queues only between its own batches. */
const BATCHES_AHEAD = 3;

type CompileResult = EncodedFile | { failure: string };
export interface WorkerResult {
  encoded: Uint8Array;
  /** The keys of the jobs that failed. The main thread runs them again to get the original error. */
  failures: string[];
}
type Deliver = (key: string, result: CompileResult) => void;

/**
 * Compiles on the main thread, and on workers if there is enough work. A pool library would leave the main thread idle.
 */
export class CompilePool {
  private readonly host: Host;
  private readonly options: CompileOptions;
  private readonly compile: (job: CompileJob) => Promise<CompiledFile>;

  constructor(host: Host, options: CompileOptions) {
    this.host = host;
    this.options = options;
    this.compile = createFileCompiler(host, options);
  }

  async run(jobs: CompileJob[], deliver: Deliver): Promise<void> {
    const bytes = jobs.reduce((sum, job) => sum + job.bytes.length, 0);
    const cores = this.host.threads?.cores() ?? 1;
    const workerCount = Math.min(cores - 1, MAX_WORKERS, Math.floor(bytes / BYTES_PER_WORKER));
    // Workers take the notes with code first and the main thread takes them last, so it seldom has to load a grammar.
    const queue = toBatches(workerCount > 0 ? codeFirst(jobs) : jobs);
    const returned: CompileJob[] = [];
    const workers = Array.from({ length: workerCount }, () => this.runWorker(queue, returned, deliver));
    try {
      await this.runHere(queue, deliver);
    } finally {
      queue.length = 0;
      await Promise.all(workers);
    }
    await this.runHere([returned], deliver);
  }

  private async runHere(queue: CompileJob[][], deliver: Deliver): Promise<void> {
    for (let batch; (batch = queue.pop());) {
      for (const job of batch) {
        deliver(
          job.key,
          await this.compile(job).then(
            (compiled) => [...decodeFiles(encodeFile(job.key, markFailedCommands(compiled)))][0]!,
            (error: unknown) => this.explain(error),
          ),
        );
      }
      if (queue.length > 0) await this.host.nextTurn();
    }
  }

  /** An error in a plugin stops the build. An error in Coldframe fails only the one file. */
  private async explain(error: unknown): Promise<CompileResult> {
    if (error instanceof UserError) throw error;
    for (const plugin of this.options.extensions?.plugins ?? []) {
      const { placeIn, pluginError } = await import("../../extend/plugin-error.ts");
      if (placeIn(plugin, error)) throw pluginError(plugin, error);
    }
    return { failure: String(error) };
  }

  /** Jobs that fail in the worker, or are pending when it dies, are added to `returned`. */
  private async runWorker(queue: CompileJob[][], returned: CompileJob[], deliver: Deliver): Promise<void> {
    const sent: CompileJob[][] = [];
    const feed = (): void => {
      for (let batch; sent.length < BATCHES_AHEAD && (batch = queue.shift()); sent.push(batch)) worker.ask(batch);
      if (sent.length === 0) worker.stop();
    };
    const worker = this.host.threads!.start("compile-worker", this.options, ({ encoded, failures }: WorkerResult) => {
      returned.push(...sent.shift()!.filter(({ key }) => failures.includes(key)));
      feed();
      for (const file of decodeFiles(encoded)) deliver(file.key, file);
    });
    feed();
    await worker.ended;
    returned.push(...sent.flat());
  }
}

function codeFirst(jobs: CompileJob[]): CompileJob[] {
  const hasCode = new Set(jobs.filter(({ bytes }) => indexOfAscii(bytes, "```") !== -1));
  return [...hasCode, ...jobs.filter((job) => !hasCode.has(job))];
}

function toBatches(jobs: CompileJob[]): CompileJob[][] {
  const batches: CompileJob[][] = [];
  let bytes = BATCH_BYTES;
  for (const job of jobs) {
    if (bytes >= BATCH_BYTES) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)!.push(job);
    bytes += job.bytes.length + 200;
  }
  return batches;
}
