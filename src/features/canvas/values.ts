import { isHexColor, type Box } from "../../common/figure.ts";
import { completeScheme, isExternalUrl, isSafeUrl } from "../../common/urls.ts";
import { stripComments } from "../../markdown/comments/strip.ts";
import { removeControlCharacters } from "../../markdown/slots.ts";
import type { Content } from "./model.ts";

export type Fields = Record<string, unknown>;
export type Warn = (message: string, code?: string) => void;

/** Browsers lay out nothing much farther away. */
const MAX_DISTANCE = 5_000_000;
const PRESET_COLOR = /^[1-6]$/;

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function readBox({ x, y, width, height }: Fields): Box | undefined {
  const isDistance = (value: unknown): value is number => typeof value === "number" && Math.abs(value) <= MAX_DISTANCE;
  const isValid = isDistance(x) && isDistance(y) && isDistance(width) && isDistance(height) && width > 0 && height > 0;
  return isValid ? { x, y, width, height } : undefined;
}

export function readColor(value: unknown, warn: Warn): string | undefined {
  if (isAbsent(value)) return undefined;
  const typed = typeof value === "string" || typeof value === "number" ? String(value) : "";
  if (PRESET_COLOR.test(typed)) return `var(--canvas-color-${typed})`;
  if (isHexColor(typed)) return typed;
  warn('This colour is not one that a canvas can have, so it is left out. Use "1" to "6", or one like "#ff8800".');
  return undefined;
}

export function readChoice<Choice extends string>(
  fields: Fields,
  key: string,
  choices: readonly Choice[],
  warn: Warn,
): Choice | undefined {
  const choice = choices.find((candidate) => candidate === fields[key]);
  if (!choice && !isAbsent(fields[key]))
    warn(`"${key}" has an unknown value, which is ignored. Use one of these: ${choices.join(", ")}.`);
  return choice;
}

/** Plain text, without comments. */
export function readLabel(value: unknown, warn: Warn): string {
  if (typeof value !== "string") {
    if (!isAbsent(value)) warn("This label is not text, so it is left out. Put it in double quotes.");
    return "";
  }
  const { text, unclosed } = stripComments(removeControlCharacters(value));
  if (unclosed) warn("A comment in this label never ends, so it hides the rest. Close it.", "unclosed-comment");
  return text.trim();
}

export function readContent(fields: Fields, warn: Warn): Content {
  const { type, text, file, subpath, url, background } = fields;
  const broken = (fault: string): Content => {
    warn(`This card ${fault}, so readers see a short notice. Delete it in Obsidian, and add it again.`);
    return { type: "broken" };
  };
  switch (type) {
    case "text":
      return typeof text === "string" ? { type, text } : broken('has no "text"');
    case "file": {
      if (typeof file !== "string" || !file) return broken('has no "file"');
      const fragment = typeof subpath === "string" ? subpath.replace(/^#/, "").trim() : "";
      // An invalid subpath must not fall back to the whole note, which would show more than the author chose.
      if (typeof subpath !== "string" && !isAbsent(subpath)) return broken('has a "subpath" that is not text');
      return { type, file, fragment: fragment || undefined };
    }
    case "link": {
      const address = typeof url === "string" ? completeScheme(removeControlCharacters(url).trim()) : "";
      const isSafe = isExternalUrl(address) && isSafeUrl(address) && !/^data:/i.test(address);
      return isSafe ? { type, url: address } : broken("has no web address that is safe to link to");
    }
    case "group":
      return {
        type,
        label: readLabel(fields.label, warn),
        background: typeof background === "string" ? background : undefined,
        backgroundStyle: readChoice(fields, "backgroundStyle", ["cover", "ratio", "repeat"], warn) ?? "cover",
      };
    default:
      return broken('has a "type" other than text, file, link or group');
  }
}

export function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}
