import { UserError, type Diagnostic } from "../../common/diagnostic.ts";
import type { Host, Thread, Threads } from "../../host/host.ts";
import type { Content } from "../../outputs/output.ts";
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
  private readonly threads: Threads | undefined;
  private readonly folder: OutFolder;
  private readonly out: string;
  private count = 0;
  private worker: Thread<FileToWrite[]> | undefined;
  private batch: { file: FileToWrite; done: Done }[] = [];
  private readonly sent: Done[][] = [];
  private failure: Error | undefined;
  private wake = (): void => undefined;

  constructor({ threads }: Host, folder: OutFolder, out: string) {
    this.threads = threads;
    this.folder = folder;
    this.out = out;
  }

  async write(file: FileToWrite, done: Done): Promise<void> {
    if (!this.threads || this.count++ < FILES_ON_THIS_THREAD) return done(writeFile(this.folder, file));
    if (this.batch.push({ file, done }) === BATCH_SIZE) await this.send(MAX_BATCHES_BEHIND);
  }

  /** Resolves once every file is on disk. */
  async finish(): Promise<void> {
    if (this.worker) await this.send(0);
    else for (const { file, done } of this.batch) done(writeFile(this.folder, file));
  }

  async close(): Promise<void> {
    this.worker?.stop();
    await this.worker?.ended;
  }

  private async send(mayBeBehind: number): Promise<void> {
    (this.worker ??= this.start()).ask(this.batch.map(({ file }) => file));
    this.sent.push(this.batch.map(({ done }) => done));
    this.batch = [];
    while (this.sent.length > mayBeBehind && !this.failure) await new Promise<void>((wake) => (this.wake = wake));
    if (this.failure) throw this.failure;
  }

  private start(): Thread<FileToWrite[]> {
    const worker = this.threads!.start("write-worker", this.out, (answer: WriterAnswer) => {
      if ("failure" in answer) this.failure ??= new UserError(1, ...answer.failure);
      else this.sent.shift()!.forEach((done, index) => done(answer.written[index]!));
      this.wake();
    });
    void worker.ended.then((error) => {
      this.failure ??= error;
      this.wake();
    });
    return worker;
  }
}
