import { on } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { createFileCompiler, type CompileJob } from "./compile-file.ts";
import type { CompileOptions } from "./compile-options.ts";
import { encodeFile } from "./encoded-file.ts";
import { markFailedCommands } from "./extensions.ts";
import type { WorkerResult } from "./pool.ts";

const compile = createFileCompiler(workerData as CompileOptions);

for await (const [batch] of on(parentPort!, "message") as AsyncIterable<[CompileJob[]]>) {
  const parts: Buffer[] = [];
  const failures: WorkerResult["failures"] = [];
  for (const job of batch) {
    try {
      parts.push(encodeFile(job.key, markFailedCommands(await compile(job))));
    } catch {
      failures.push(job.key);
    }
  }
  parentPort!.postMessage({ encoded: Buffer.concat(parts), failures } satisfies WorkerResult);
}
