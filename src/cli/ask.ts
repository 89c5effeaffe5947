import { createInterface } from "node:readline/promises";

/** Whether a person can answer questions. They go to standard error, so that standard output holds only `--json`. */
export function canAsk(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}

/** The trimmed answer. Undefined after Ctrl-C or Ctrl-D. */
export async function ask(question: string): Promise<string | undefined> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<undefined>((resolve) => terminal.once("close", () => resolve(undefined)));
  try {
    return (await Promise.race([terminal.question(`${question} `).catch(() => undefined), closed]))?.trim();
  } finally {
    terminal.close();
  }
}

/** Any answer but "yes" counts as "no". */
export async function confirm(question: string): Promise<boolean> {
  return isYes((await ask(`${question} [y/N]`)) ?? "");
}

export function isYes(answer: string): boolean {
  return /^y(?:es)?$/i.test(answer);
}
