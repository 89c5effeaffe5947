import * as z from "zod";
import { nearestName } from "../common/nearest.ts";
import { BASE_URL_FORM, normalizeBaseUrl } from "./base-url.ts";
import { parseColor } from "./color.ts";
import { fillSection, type Section, Setting, type SettingKind, SETTINGS } from "./config.ts";

export interface SettingProblem {
  code: string;
  path: (string | number)[];
  message: string;
}

/** The schema is cached, since a preview checks the config after every save. */
let settingsSchema: z.ZodType<Record<string, unknown>> | undefined;

/** The values in their normal form, or all that is wrong with them. */
export function checkSettings(values: unknown): { values: Record<string, unknown>; faults: SettingProblem[] } {
  const result = (settingsSchema ??= sectionSchema(SETTINGS)).safeParse(values);
  if (result.success) return { values: result.data, faults: [] };
  return { values: {}, faults: result.error.issues.flatMap(describeIssue) };
}

function sectionSchema(section: Section): z.ZodType<Record<string, unknown>> {
  const shape = Object.entries(section).map(([key, node]): [string, z.ZodType] => {
    const schema = node instanceof Setting ? valueSchema(node.kind) : sectionSchema(node);
    return [key, z.preprocess((value) => (value === "" ? null : value), schema.nullish()).optional()];
  });
  const error = `must hold settings of its own (${Object.keys(section).join(", ")}), indented on the lines below it`;
  return z.strictObject(Object.fromEntries(shape), { error });
}

function valueSchema(kind: SettingKind): z.ZodType {
  switch (kind) {
    case "text":
      return textSchema("must be one piece of text. Put quotes around it");
    case "list":
      return z.preprocess(
        (value) => (typeof value === "string" || typeof value === "number" ? [value] : value),
        z.array(textSchema("has an item that is empty or is not text. Put quotes around the item, or remove it"), {
          error: "must be a list, such as [one, two]",
        }),
      );
    case "switch":
      return z.preprocess(readYesOrNo, z.boolean({ error: "must be true or false" }));
    case "url":
      return z.preprocess(
        (value) => (typeof value === "string" && normalizeBaseUrl(value)) || false,
        z.string({ error: `must be ${BASE_URL_FORM}` }),
      );
    case "language": {
      const error = 'must be a language code, such as "en" or "pt-BR"';
      const code = z.string({ error }).overwrite((text) => text.replaceAll("_", "-"));
      return code.refine(isLanguageCode, { error });
    }
    case "color": {
      const error = 'must be a colour, such as "#2a7f62", teal or "rgb(42, 127, 98)"';
      return textSchema(error).refine((text) => parseColor(text) !== undefined, { error });
    }
    case "fonts": {
      const error = "must name a font or a font file in the vault. Fonts are not fetched from other sites";
      return valueSchema("list").refine((names) => !String(names).includes("//"), { error });
    }
    case "links":
      return z.record(z.string(), textSchema("must be an address or the name of a note"), {
        error: 'must hold lines of the form "Label: address or note", indented below it and without dashes',
      });
    case "number": {
      const error = "must be a number from 0 to 100000";
      return z.number({ error }).min(0, { error }).max(100_000, { error });
    }
    case "pageSize": {
      const error = "must be a whole number, 1 or more";
      return z.number({ error }).refine((size) => Number.isInteger(size) && size > 0, { error });
    }
    case "addressPattern": {
      const error = 'must be a path in quotes with at least one name in braces, such as "blog/{slug}"';
      return textSchema(error).refine((text) => /^(?:[^{}:]*\{[^{}]+\})+[^{}:]*$/.test(text), { error });
    }
    case "weights":
      return z.record(z.string(), valueSchema("number"), { error: 'must hold lines of the form "property: number"' });
    case "anything":
      return z.unknown();
    case "propertySets":
      return z.record(
        z.string(),
        z.record(z.string(), z.unknown(), { error: "must hold properties, indented below it" }),
        { error: 'must hold lines of the form "Folder: { property: value }"' },
      );
    default:
      if ("each" in kind) {
        // `dot: dot -Tsvg` is short for `dot: { run: dot -Tsvg }`.
        const expand = (value: unknown): unknown =>
          typeof value === "string" && "run" in kind.each ? { run: value } : (value ?? {});
        const entry = z
          .preprocess(expand, sectionSchema(kind.each))
          .refine((values) => !("run" in kind.each) || !!values.run, { error: 'needs a command under "run"' });
        return z.record(
          z.string(),
          entry.transform((values) => fillSection(kind.each, values)),
          { error: "must hold named entries, indented below it and without dashes" },
        );
      }
      return z.enum(kind.oneOf, { error: `must be ${kind.oneOf.map((choice) => `"${choice}"`).join(" or ")}` });
  }
}

/** A folder may be called 2024, which YAML reads as a number. */
function textSchema(error: string): z.ZodType<string> {
  const text = z.string({ error }).trim().min(1, { error });
  return z.preprocess((value) => (typeof value === "number" ? String(value) : value), text);
}

function readYesOrNo(value: unknown): unknown {
  return typeof value === "string" && /^(true|yes|false|no)$/i.test(value) ? /^[ty]/i.test(value) : value;
}

function isLanguageCode(text: string): boolean {
  try {
    return new Intl.Locale(text).language.length <= 3;
  } catch {
    return false;
  }
}

function describeIssue(issue: z.core.$ZodIssue): SettingProblem[] {
  const path = issue.path.filter((part) => typeof part !== "symbol");
  const names = path.filter((part) => typeof part === "string");
  if (issue.code !== "unrecognized_keys") {
    return [{ code: "config-value", path, message: `The setting "${names.join(".")}" ${issue.message}.` }];
  }
  return issue.keys.map((key) => {
    const message = `There is no setting "${[...names, key].join(".")}". ${suggestSetting(names, key)}`;
    return { code: "config-key", path: [...path, key], message };
  });
}

function suggestSetting(parents: string[], key: string): string {
  const known = settingPaths(SETTINGS, parents);
  const describe = (path: string[]): string =>
    `"${path.at(-1)}"${path.length > 1 ? `, indented under "${path.at(-2)}:"` : ""}`;
  const named = known.filter((path) => path.at(-1) === key || path.join(".") === key);
  // "text" is both a colour and a font.
  const misplaced = named.find((path) => path[0] === parents[0]) ?? named[0];
  if (misplaced) return `Write it as ${describe(misplaced)}${misplaced.length === 1 ? ", not indented" : ""}.`;
  const siblings = known.filter((path) => path.slice(0, -1).join() === parents.join()).map((path) => path.at(-1)!);
  const nearest = nearestName(key, siblings);
  if (nearest) return `Did you mean ${describe([...parents, nearest])}?`;
  return `The nearest is "${nearestName(key, siblings, Infinity)}". Use one of these, or remove it: ${siblings.join(", ")}.`;
}

/** Lists the key paths of a section. For entries with free names, it uses the names in `wanted`. */
function settingPaths(section: Section, wanted: string[]): string[][] {
  return Object.entries(section).flatMap(([key, node]) => {
    if (!(node instanceof Setting))
      return [[key], ...settingPaths(node, wanted.slice(1)).map((path) => [key, ...path])];
    const entry =
      wanted[0] === key && wanted.length > 1 && typeof node.kind === "object" && "each" in node.kind
        ? node.kind.each
        : {};
    return [[key], ...Object.keys(entry).map((name) => [key, wanted[1]!, name])];
  });
}
