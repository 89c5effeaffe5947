import type { Config } from "./config.ts";
import type { ConfigFile } from "./read.ts";

interface InheritedFile extends ConfigFile {
  /** For each pattern of `exclude`, the one in the file that it was made from. */
  typedExclude: string[];
}

/** A config file in a folder above the vault. */
export interface ConfigAbove {
  /** Absolute. */
  path: string;
  /** What a pattern of that file becomes when it counts from the vault. */
  rebase(pattern: string): string[];
}

/** A config file above the vault, with its patterns rewritten to count from the vault. */
export function inherit(file: ConfigFile, { rebase }: ConfigAbove): InheritedFile {
  const exclude = file.config.exclude.flatMap((typed, index) =>
    rebase(typed).map((pattern) => ({ pattern, typed, index })),
  );
  const defaults: Config["defaults"] = {};
  const typedKeys = new Map<unknown, string>();
  for (const [typed, properties] of Object.entries(file.config.defaults)) {
    for (const pattern of rebase(typed)) typedKeys.set(addRule(defaults, pattern, properties), typed);
  }
  return {
    ...file,
    config: { ...file.config, exclude: exclude.map(({ pattern }) => pattern), defaults },
    typedExclude: exclude.map(({ typed }) => typed),
    lineOf([key, item, ...rest]) {
      const typed =
        key === "exclude" ? exclude[Number(item)]?.index : key === "defaults" ? typedKeys.get(item) : undefined;
      return file.lineOf([key, typed ?? item, ...rest].filter((part) => part !== undefined));
    },
  };
}

/** Returns the rule's key. Rules with one pattern must not replace each other, and a pattern ignores spaces before it. */
export function addRule(defaults: Config["defaults"], pattern: string, properties: Record<string, unknown>): string {
  let key = pattern;
  while (key in defaults) key = ` ${key}`;
  defaults[key] = properties;
  return key;
}
