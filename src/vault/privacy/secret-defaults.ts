import { foldName } from "../../common/text.ts";
import type { Config } from "../../config/config.ts";
import type { Property } from "../note.ts";
import { findProperty, readKnownProperties } from "../properties/known.ts";

/**
 * Adds a restriction to each rule of `defaults` that gives a secret tag. The tag alone would be replaced by a note's
 * own tags, and would not bind under another config file.
 */
export function restrictSecretDefaults(defaults: Config["defaults"], secrets: Config["secrets"]): Config["defaults"] {
  const names = secrets.tags.map((name) => foldName(`${name.replace(/^#+|\/\**$/g, "")}/`));
  const isSecret = (tag: string): boolean => names.some((name) => foldName(`${tag}/`).startsWith(name));
  const restriction = secrets.audience.length > 0 ? { audience: secrets.audience } : { private: true };
  const rules = Object.entries(defaults).map(([pattern, values]) => {
    const properties = Object.entries(values).map(([key, value]) => ({ key, value, line: 1 }) as Property);
    const isTagged = readKnownProperties(properties).known.tags.some(isSecret);
    const isDecided = findProperty(properties, ...Object.keys(restriction));
    return [pattern, isTagged && !isDecided ? { ...values, ...restriction } : values] as const;
  });
  return Object.fromEntries(rules);
}
