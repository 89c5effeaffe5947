import { UserError } from "../../common/diagnostic.ts";
import { foldName } from "../../common/text.ts";
import type { Choices } from "../../publish/init/config-text.ts";
import { EXPOSURE, type Interview } from "../../publish/init/init.ts";
import { SOURCE_FORMS } from "../../publish/init/install-source.ts";
import { hasMarkedNotes, topFolders } from "../../publish/init/survey.ts";
import { toVaultPath } from "../../vault/paths.ts";
import { ask, isYes } from "../ask.ts";
import { counted, printable, styled } from "../terminal.ts";

const SHOWN_FILES = 5;

/** Asks only what the flags leave open. */
export function interviewOnTerminal(given: Partial<Choices>): Interview {
  return {
    async choices(vault, defaults) {
      const title = given.title ?? (await answer(`The site's title [${printable(defaults.title)}]:`));
      const publish = given.publish ?? (await askPublish(hasMarkedNotes(vault) ? "marked" : "all"));
      const exclude = given.exclude ?? (await askFolders(topFolders(vault)));
      return { ...defaults, title: title.trim() || defaults.title, publish, exclude };
    },
    source(read) {
      say(`\nGitHub cannot install Coldframe from where this copy came from. Give ${SOURCE_FORMS}.`);
      return answerUntilUnderstood("Install from:", read);
    },
    async acceptsExposure(files) {
      say(`\n${styled("yellow", EXPOSURE)}\nThis vault has ${counted(files.length, "private file")}:`);
      for (const file of files.slice(0, SHOWN_FILES)) say(`  ${printable(file)}`);
      if (files.length > SHOWN_FILES) say(`  … and ${files.length - SHOWN_FILES} more`);
      say(`"coldframe deploy" needs no workflow, and sends the site alone.`);
      return isYes(await answer("Write the workflow anyway? [y/N]"));
    },
  };
}

function askPublish(usual: "all" | "marked"): Promise<"all" | "marked"> {
  return answerUntilUnderstood(
    `Publish all notes, or only those marked "publish: true"? (all/marked) [${usual}]:`,
    (typed) => {
      const choices = [usual, "all", "marked"] as const;
      return (
        choices.find((choice) => choice.startsWith(typed.toLowerCase())) ?? misunderstood(`Type "all" or "marked".`)
      );
    },
  );
}

async function askFolders(folders: string[]): Promise<string[]> {
  if (folders.length === 0) return [];
  folders.forEach((folder, index) => say(`  ${String(index + 1).padStart(2)}. ${printable(folder)}`));
  const named = (typed: string): string | undefined => folders.find((folder) => foldName(folder) === foldName(typed));
  const read = (typed: string): string[] => {
    const path = toVaultPath(typed.trim());
    // "2" may be a folder's name or its number in the list. If it is both, both folders stay private.
    const found = [named(path), /^\d+$/.test(path) ? folders[Number(path) - 1] : undefined].filter(
      (name) => name !== undefined,
    );
    if (found.length > 0 || path === "") return found;
    if (named(path.split("/")[0]!)) return [path];
    if (/^\d+(?: +\d+)+$/.test(path)) return path.split(" ").flatMap(read);
    return misunderstood(`There is no folder "${path}".`);
  };
  return answerUntilUnderstood("Folders to keep private (numbers or names, with commas between) [none]:", (typed) => [
    ...new Set((named(typed) ? [typed] : typed.split(",")).flatMap(read)),
  ]);
}

async function answerUntilUnderstood<Value>(question: string, read: (typed: string) => Value): Promise<Value> {
  for (;;) {
    const typed = await answer(question);
    try {
      return read(typed);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      say(printable(error.message));
    }
  }
}

async function answer(question: string): Promise<string> {
  const typed = await ask(question);
  if (typed !== undefined) return typed;
  say("");
  throw new UserError(1, {
    code: "cancelled",
    message: "You stopped before the last question, so nothing was written.",
  });
}

function misunderstood(message: string): never {
  throw new UserError(2, { code: "usage", message });
}

function say(line: string): void {
  process.stderr.write(`${line}\n`);
}
