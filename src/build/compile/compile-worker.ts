import { concatBytes } from "#bytes";
import { nodeHost } from "../../host/node/host.ts";
import { answerQuestions } from "../../host/node/threads.ts";
import { createFileCompiler, type CompileJob } from "./compile-file.ts";
import type { CompileOptions } from "./compile-options.ts";
import { encodeFile } from "./encoded-file.ts";
import { markFailedCommands } from "../inputs/extensions.ts";
import type { WorkerResult } from "./pool.ts";

await answerQuestions((options: CompileOptions) => {
  const compile = createFileCompiler(nodeHost, options);
  return async (batch: CompileJob[]): Promise<WorkerResult> => {
    const parts: Uint8Array[] = [];
    const failures: WorkerResult["failures"] = [];
    for (const job of batch) {
      try {
        parts.push(encodeFile(job.key, markFailedCommands(await compile(job))));
      } catch {
        failures.push(job.key);
      }
    }
    return { encoded: concatBytes(parts), failures };
  };
});
