import type { Ciphers } from "./ciphers.ts";
import type { Codec } from "./codec.ts";
import type { FileSystem } from "./file-system.ts";

/**
 * The one door to the machine. A front end chooses a host and passes it in. This folder knows nothing of notes.
 * What gives the same answer on every machine is imported instead: `#bytes` (with hashing) and `#path`.
 */
export interface Host {
  /** The vault, the site and the cache all lie here. */
  fs: FileSystem;
  assets: Assets;
  codec: Codec;
  ciphers: Ciphers;
  /** Relative paths in the options count from here. */
  workingFolder(): string;
  /** Where the user's programs keep their caches. */
  cacheFolder(): string;
  /** An environment variable. */
  variable(name: string): string | undefined;
  /** Milliseconds since 1970. */
  now(): number;
  /** Lets waiting events run, such as a thread's answer. */
  nextTurn(): Promise<void>;
  /** Throws a `TimeLimitError` if `work` takes longer, even where it is stuck in a regular expression. */
  withTimeLimit<Result>(milliseconds: number, work: () => Result): Result;
  process: Process;
  /** Without them, one thread does all the work. */
  threads?: Threads;
  /** Without it, notes have no dates from git. */
  readGit?: ReadGit;
  /** Without them, a config that names commands or plugins is refused. */
  programs?: Programs;
}

/** The files that come with Coldframe, by their paths in its package, such as `theme/locales/en.json`. */
export interface Assets {
  has(path: string): boolean;
  read(path: string): Uint8Array;
  /** The files below a folder, by their paths from there, sorted. */
  list(folder: string): string[];
  /** Changes with anything that could turn the same vault into other bytes. */
  codeVersion(): string;
}

/** Tells this build from others that share its folders. */
export interface Process {
  id: number;
  machine: string;
  /** Tells this process from an earlier one with the same id, which is common in containers. */
  started: string;
  isRunning(id: number): boolean;
}

export interface Threads {
  cores(): number;
  start<Question, Answer>(script: ThreadScript, data: unknown, onAnswer: (answer: Answer) => void): Thread<Question>;
}

export type ThreadScript = "compile-worker" | "write-worker";

/** Answers each question once, in order. */
export interface Thread<Question> {
  ask(question: Question): void;
  stop(): void;
  /** Resolves after its last answer, with the error if it died of one. */
  ended: Promise<Error | undefined>;
}

/**
 * Runs a git command that only reads, and hands over each field of its output as it arrives.
 * `onField` may return false once it has seen enough. Resolves to false if git failed or is not installed.
 */
export type ReadGit = (
  repository: string,
  command: readonly string[],
  separator: string,
  onField: (field: string) => boolean | void,
) => Promise<boolean>;

/** The user's own code: commands, and the modules of plugins. */
export interface Programs {
  /** Runs a line in the system's shell, and resolves with its standard output. Rejects with a `CommandFailure`. */
  runCommand(command: Command): Promise<string>;
  /** The default export of a module as it is now, even if an earlier version was loaded. */
  importFresh(module: ModuleFiles): Promise<unknown>;
  /** The `package.json` of the package that a module in this folder would import by this name. */
  findManifest(specifier: string, folder: string): string | undefined;
  /** The entry module of that package. */
  findEntry(specifier: string, folder: string): string | undefined;
  /** How a stack trace names a module. */
  urlOf(path: string): string;
  /** 0 if the module's syntax is right. */
  lineOfSyntaxError(source: string): Promise<number>;
}

export interface Command {
  /** From the config, and never from a note. */
  run: string;
  folder: string;
  seconds: number;
  input?: string;
  env?: Record<string, string>;
}

export interface ModuleFiles {
  diskPath: string;
  /** Over the module and the files that it imports. */
  hash: string;
  /** The module and those files, with any that are missing. */
  modules: string[];
}

/** Why a command failed, with what it printed. */
export class CommandFailure extends Error {}

export class TimeLimitError extends Error {}
