import { decodeUtf8 } from "#bytes";
import { dirname, join } from "#path";
import { systemErrorCode, UserError } from "../../common/diagnostic.ts";
import { shortHash } from "../../common/hash.ts";
import type { FileSystem } from "../../host/file-system.ts";
import type { Host } from "../../host/host.ts";
import { withPath } from "../report.ts";

const LOCK = ".coldframe-lock";
const GUARD_SUFFIX = "-removal";
const RETRY_MS = 25;
const TOUCH_EVERY_MS = 2000;
/** For a holder on another machine, or one whose process id was given out again. */
const ABANDONED_AFTER_MS = 30_000;

/** Whether a build is writing to this folder, or was killed at it. */
export function isLocked(fs: FileSystem, folder: string): boolean {
  return [LOCK, LOCK + GUARD_SUFFIX].some((name) => fs.exists(join(folder, name)));
}

/** Runs `work` while no other build writes to this folder. `work` calls `keepAlive` as it goes. */
export async function withLock<Result>(
  host: Host,
  folder: string,
  work: (keepAlive: () => void) => Promise<Result>,
): Promise<Result> {
  const file = join(folder, LOCK);
  const { fs, process, now } = host;
  const holder = `${process.id} ${shortHash(process.machine)} ${process.started} ${crypto.randomUUID()}`;
  while (!tryToLock(fs, file, holder)) {
    if (!removeIfAbandoned(host, file, holder)) await new Promise((wake) => setTimeout(wake, RETRY_MS));
  }
  fs.remove(file + GUARD_SUFFIX);

  let touched = now();
  try {
    return await work(() => {
      if (now() - touched < TOUCH_EVERY_MS) return;
      touched = now();
      if (holderOf(fs, file) !== holder) {
        const message = `Another build took over "${folder}" while this one was paused. Build again.`;
        throw new UserError(1, { code: "out", message });
      }
      fs.touch(file);
    });
  } finally {
    if (holderOf(fs, file) === holder) fs.remove(file);
  }
}

/** One build at a time, under a lock of its own, or a second could remove the lock that the first has just taken. */
function removeIfAbandoned(host: Host, file: string, holder: string): boolean {
  if (!isAbandoned(host, file)) return false;
  const { fs } = host;
  const guard = file + GUARD_SUFFIX;
  if (!tryToLock(fs, guard, holder)) {
    if (isAbandoned(host, guard)) fs.remove(guard);
    return false;
  }
  try {
    if (isAbandoned(host, file)) fs.remove(file);
    return true;
  } finally {
    fs.remove(guard);
  }
}

function holderOf(fs: FileSystem, file: string): string | undefined {
  try {
    return decodeUtf8(fs.read(file));
  } catch (error) {
    if (systemErrorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

function tryToLock(fs: FileSystem, file: string, holder: string): boolean {
  try {
    fs.create(file, holder);
    return true;
  } catch (error) {
    if (systemErrorCode(error) === "EEXIST") return false;
    // A full disk lets the file be made, but not filled.
    if ((error as { syscall?: string }).syscall === "write") fs.remove(file);
    throw withPath(error, dirname(file));
  }
}

function isAbandoned({ fs, process, now }: Host, file: string): boolean {
  try {
    const age = Math.abs(now() - fs.stat(file).mtimeMs);
    const [pid, holderMachine, started] = decodeUtf8(fs.read(file)).split(" ");
    // Its holder was killed between making the file and writing to it.
    if (!holderMachine) return age > TOUCH_EVERY_MS;
    if (age > ABANDONED_AFTER_MS) return true;
    if (holderMachine !== shortHash(process.machine)) return false;
    return Number(pid) === process.id ? started !== process.started : !process.isRunning(Number(pid));
  } catch (error) {
    if (systemErrorCode(error) === "ENOENT") return false;
    throw error;
  }
}
