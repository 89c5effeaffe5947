import { createContext, Script, type Context } from "node:vm";
import { TimeLimitError } from "../host.ts";

let runner: { script: Script; context: Context } | undefined;

/** Node can time out only a `vm` script, so a script calls `work`. */
export function withTimeLimit<Result>(milliseconds: number, work: () => Result): Result {
  const { script, context } = (runner ??= { script: new Script("work()"), context: createContext({}) });
  context.work = work;
  try {
    return script.runInContext(context, { timeout: milliseconds }) as Result;
  } catch (error) {
    const isTimeOut = (error as { code?: string } | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    throw isTimeOut ? new TimeLimitError(`It took more than ${milliseconds} ms.`) : error;
  } finally {
    context.work = undefined;
  }
}
