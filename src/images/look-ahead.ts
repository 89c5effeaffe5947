import type { Host } from "../host/host.ts";

/** A picture's three widths share one decoding, so it takes three jobs to keep a core busy. sharp has four threads. */
export function jobsAtOnce({ threads }: Host): number {
  return 3 * Math.min(4, threads?.cores() ?? 1);
}

/** For jobs that are usually requested in order: requesting one also starts the next few. */
export function lookAhead<Result>(host: Host, jobs: (() => Promise<Result>)[]): (index: number) => Promise<Result> {
  const atOnce = jobsAtOnce(host);
  const running = new Map<number, Promise<Result>>();
  return (index) => {
    for (let at = index; at < Math.min(index + atOnce, jobs.length); at++) {
      if (running.has(at)) continue;
      const result = jobs[at]!();
      // The error is handled by the caller that requests this job.
      result.catch(() => undefined);
      running.set(at, result);
    }
    const result = running.get(index)!;
    running.delete(index);
    return result;
  };
}
