import { on } from "node:events";
import { availableParallelism } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Threads } from "../host.ts";
import { packagePath } from "./package.ts";

export const nodeThreads: Threads = {
  cores: availableParallelism,
  start(script, data, onAnswer) {
    const worker = new Worker(packagePath(`dist/${script}.js`), { workerData: data, execArgv: [] });
    let failure: Error | undefined;
    worker.on("message", onAnswer).on("error", (error) => (failure ??= error));
    return {
      ask: (question) => worker.postMessage(question),
      stop: () => void worker.terminate(),
      ended: new Promise((resolve) => worker.once("exit", () => resolve(failure))),
    };
  },
};

/** The worker's side of a thread. `prepare` gets the data that the thread was started with. */
export async function answerQuestions<Data, Question, Answer>(
  prepare: (data: Data) => (question: Question) => Answer | Promise<Answer>,
): Promise<void> {
  const answer = prepare(workerData as Data);
  for await (const [question] of on(parentPort!, "message"))
    parentPort!.postMessage(await answer(question as Question));
}
