import type { Config } from "./config.ts";
import type { ConfigFile } from "./read.ts";

interface InheritedFile extends ConfigFile {
  /** For each pattern of `exclude`, the pattern as it was typed in the file. */
  typedExclude: string[];
}

/** A config file in a folder above the vault. */
export interface ConfigAbove {
  /** Absolute. */
  path: string;
  /** Rewrites a pattern of that file to be relative to the vault. */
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

/**
 * Returns the rule's key. Rules with the same pattern get leading spaces, which patterns ignore, to keep their keys
 * apart.
 */
export function addRule(defaults: Config["defaults"], pattern: string, properties: Record<string, unknown>): string {
  let key = pattern;
  while (key in defaults) key = ` ${key}`;
  defaults[key] = properties;
  return key;
}
