import { getHeapStatistics, setFlagsFromString } from "node:v8";

const LARGE_HEAP_BYTES = 300_000_000;
/** Compiled notes lie outside the heap. They tell of a large vault before the long stretches in which no timer fires. */
const LARGE_EXTERNAL_BYTES = 120_000_000;
const CHECK_EVERY_MS = 500;

/** Sets V8 up for builds. It affects the whole process, so only the command calls it. */
export function tuneV8(): void {
  // A build ends before inlining pays off, and V8's optimiser would take a core from the compile threads.
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString("--no-parallel-scavenge");
  // A rebuild is over before the young generation has doubled its way to full size.
  setFlagsFromString("--semi-space-growth-factor=16");
  // The same code makes lasting values in one stage and garbage in the next, so V8's guess of their life is wrong.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // If a query's regular expression backtracks too much, V8 reruns it on its linear-time engine.
  setFlagsFromString("--enable-experimental-regexp-engine-on-excessive-backtracks");

  // By default a heap may grow to four times what is in use. That is faster, and affordable only while it is small.
  const watch = setInterval(() => {
    const { used_heap_size: heap, external_memory: external } = getHeapStatistics();
    if (heap < LARGE_HEAP_BYTES && external < LARGE_EXTERNAL_BYTES) return;
    setFlagsFromString("--heap-growing-percent=20");
    clearInterval(watch);
  }, CHECK_EVERY_MS).unref();
}
