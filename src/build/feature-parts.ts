import type { Diagnostic } from "../common/diagnostic.ts";
import type { LoadedLanguages } from "../query/language.ts";
import type { EmbedStyle } from "../render/embed-style.ts";
import type { CacheFolder } from "./cache-folder.ts";
import type { FeatureSettings } from "./feature-settings.ts";
import { FEATURES } from "./features.ts";

// What the stages after compiling take from the features. None of those stages may import the list itself.

/** By the kind of file. */
export const EMBED_STYLES: ReadonlyMap<string, EmbedStyle> = new Map(
  FEATURES.flatMap(({ files = [] }) => files.flatMap(({ kind, embed }) => (embed ? [[kind, embed] as const] : []))),
);

/** Loads the code of the query languages for which `isWanted` holds. */
export async function loadLanguages(isWanted: (language: string) => boolean): Promise<LoadedLanguages> {
  const wanted = FEATURES.flatMap(({ queries = {} }) => Object.entries(queries)).filter(([name]) => isWanted(name));
  const loads = wanted.map(
    async ([name, language]) => [name, "load" in language ? await language.load() : language] as const,
  );
  return new Map(await Promise.all(loads));
}

/** The answers are kept beside the notes that were compiled with the same settings, since they take a library to find. */
export async function checkFeatureSettings(
  settings: FeatureSettings,
  isUsed: (feature: string) => boolean,
  cache: CacheFolder,
  optionsKey: string,
): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  for (const feature of FEATURES) {
    if (!feature.checkSettings || !isUsed(feature.name)) continue;
    const name = `notes-${optionsKey}/${feature.name}.json`;
    let found = cache.read<Diagnostic[]>(name);
    if (!found) cache.write(name, JSON.stringify((found = await feature.checkSettings(settings[feature.name]))));
    diagnostics.push(...found);
  }
  return diagnostics;
}
