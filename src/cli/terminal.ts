import { relative } from "node:path";
import { styleText } from "node:util";
import { contains } from "../build/folders.ts";

type Style = "bold" | "dim" | "red" | "yellow" | "green" | "cyan";

const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** A name from the vault could hold escape sequences, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/\s/.test(character) ? " " : "\ufffd"));
}

/** JSON leaves some control characters unescaped. Escaping them protects the terminal and doesn't change the value. */
export function jsonLine(value: object): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value).replace(UNPRINTABLE, escape)}\n`;
}

export function styled(style: Style, text: string): string {
  return process.stdout.isTTY && process.stderr.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** The path relative to the current folder, if it lies inside that folder. */
export function shortPath(path: string): string {
  return printable(contains(process.cwd(), path) ? relative(process.cwd(), path) || "." : path);
}

/** Formats a number as 1,234. `toLocaleString` takes 15 ms to start. */
export function grouped(number: number): string {
  return String(number).replace(/\B(?=(?:\d{3})+$)/g, ",");
}
