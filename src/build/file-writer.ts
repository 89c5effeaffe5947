import { Worker } from "node:worker_threads";
import { UserError, type Diagnostic } from "../common/diagnostic.ts";
import { packagePath } from "../common/package.ts";
import type { Content } from "../outputs/output.ts";
import type { OutFolder } from "./out-folder.ts";

/** With more files than this to write, a thread repays its start. */
const FILES_ON_THIS_THREAD = 200;
const BATCH_SIZE = 50;
/** Rendering waits when the disk is this many batches behind, so that pages don't pile up in memory. */
const MAX_BATCHES_BEHIND = 40;

export type FileToWrite = [path: string, content: Content];
export type FileWritten = [changed: boolean, stamp: string];
export type WriterAnswer = { written: FileWritten[] } | { failure: Diagnostic[] };
type Done = (written: FileWritten) => void;

export function writeFile(folder: OutFolder, [path, content]: FileToWrite): FileWritten {
  return [folder.put(path, content), folder.stamp(path)];
}

/** Writes files in order. In a long build another thread waits for the disk, while this one renders. */
export class FileWriter {
  private readonly folder: OutFolder;
  private readonly out: string;
  private count = 0;
  private worker: Worker | undefined;
  private batch: { file: FileToWrite; done: Done }[] = [];
  private readonly sent: Done[][] = [];
  private failure: Error | undefined;
  private wake = (): void => undefined;

  constructor(folder: OutFolder, out: string) {
    this.folder = folder;
    this.out = out;
  }

  async write(file: FileToWrite, done: Done): Promise<void> {
    if (this.count++ < FILES_ON_THIS_THREAD) return done(writeFile(this.folder, file));
    if (this.batch.push({ file, done }) === BATCH_SIZE) await this.send(MAX_BATCHES_BEHIND);
  }

  /** Resolves once every file is on disk. */
  async finish(): Promise<void> {
    if (this.worker) await this.send(0);
    else for (const { file, done } of this.batch) done(writeFile(this.folder, file));
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private async send(mayBeBehind: number): Promise<void> {
    (this.worker ??= this.start()).postMessage(this.batch.map(({ file }) => file));
    this.sent.push(this.batch.map(({ done }) => done));
    this.batch = [];
    while (this.sent.length > mayBeBehind && !this.failure) await new Promise<void>((wake) => (this.wake = wake));
    if (this.failure) throw this.failure;
  }

  private start(): Worker {
    const worker = new Worker(packagePath("dist/write-worker.js"), { workerData: this.out, execArgv: [] });
    worker.on("message", (answer: WriterAnswer) => {
      if ("failure" in answer) this.failure ??= new UserError(1, ...answer.failure);
      else this.sent.shift()!.forEach((done, index) => done(answer.written[index]!));
      this.wake();
    });
    return worker.on("error", (error) => {
      this.failure ??= error;
      this.wake();
    });
  }
}
