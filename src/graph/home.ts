import { warning, type Diagnostic } from "../common/diagnostic.ts";
import type { LoadedConfig } from "../config/config.ts";
import { parseWikilink } from "../markdown/link-syntax.ts";
import type { VaultPath } from "../vault/paths.ts";
import type { Document } from "./model.ts";
import { parsePermalink } from "./permalink.ts";
import type { Resolver } from "./resolver.ts";

const DEFAULT_HOMES = ["index.md", "home.md", "readme.md"];

export function namedHome({ config: { home } }: LoadedConfig, resolver: Resolver): VaultPath | undefined {
  return home ? resolver.resolve(parseWikilink(home.replace(/^\[\[|\]\]$/g, "")), "" as VaultPath) : undefined;
}

/** The note that the config names; else one whose permalink is `/`; else one with a usual name. */
export function findHome(
  documents: Map<string, Document>,
  resolver: Resolver,
  loaded: LoadedConfig,
  diagnostics: Diagnostic[],
): Document | undefined {
  const { home } = loaded.config;
  if (home) {
    const named = documents.get(namedHome(loaded, resolver) ?? "");
    if (named) return named;
    const message = `The home page "${home}" is missing or private. Set "home" to the name of a public note.`;
    diagnostics.push(warning("home", message, loaded.lineOf("home")));
  }

  const listed = [...documents.values()].filter((document) => document.listed);
  const atRoot = listed.filter(({ path }) => path.length < 10 && DEFAULT_HOMES.includes(path.toLowerCase()));
  return (
    listed.find(({ note }) => note.known.permalink && parsePermalink(note.known.permalink.value) === "") ??
    DEFAULT_HOMES.map((name) => atRoot.find(({ path }) => path.toLowerCase() === name)).find(Boolean)
  );
}
