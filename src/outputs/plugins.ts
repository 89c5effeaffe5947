import { UserError, warning, type Diagnostic } from "../common/diagnostic.ts";
import { encodePath } from "../common/urls.ts";
import type { Plugin, PluginOutput, PluginPage, PluginSite } from "../extend/plugin.ts";
import { publicProperties } from "../model/listed.ts";
import type { SiteUrl } from "../model/types.ts";
import { parsePermalink } from "../model/urls/permalink.ts";
import { avoidDeviceName, type UrlSpace } from "../model/urls/url-space.ts";
import { literalOutput, type Output } from "./output.ts";
import type { Site } from "./site.ts";

const NO_FILE_OF_SITE = /^\/|\/$|\/\/|%|\\|(?:^|\/)\.(?!well-known\/|htaccess$)/;

/** The built-in plugin for robots.txt. It runs last, so that a user's file of this name wins. */
const robots: Plugin = {
  outputs: ({ baseUrl }) =>
    baseUrl ? [{ path: "robots.txt", content: `User-agent: *\nAllow: /\n\nSitemap: ${baseUrl}sitemap.xml\n` }] : [],
};

export type PluginFiles = (PluginOutput & { plugin?: string })[];

/** Asks each plugin for its files. What a plugin reads cannot be recorded, so this is done in every build. */
export async function runPlugins({ config, listed, collections }: Site, plugins: Plugin[]): Promise<PluginFiles> {
  const site: PluginSite = {
    title: config.title,
    language: config.language,
    baseUrl: config.baseUrl,
    get pages(): PluginPage[] {
      return collections.readingOrder().map((note) => ({
        title: note.title,
        path: note.path,
        url: encodePath(note.url),
        tags: [...note.tags],
        text: note.body.text,
        properties: publicProperties(note, listed),
      }));
    },
  };
  const files: PluginFiles = [];
  for (const plugin of [...plugins, robots]) {
    const name = plugin === robots ? undefined : (plugin.name ?? "");
    for (const file of checked((await plugin.outputs?.(site)) ?? [], plugin)) files.push({ ...file, plugin: name });
  }
  return files;
}

export function pluginOutputs(files: PluginFiles, urls: UrlSpace, problems: Diagnostic[]): Output[] {
  return files.flatMap(({ path, content, plugin }) => {
    if (urls.take(path as SiteUrl, path)) return literalOutput(path, content);
    const message = `A plugin's file "${path}" is left out, because the site has that address. Give it another.`;
    if (plugin !== undefined) problems.push(warning("url-collision", message, { file: plugin || undefined }));
    return [];
  });
}

/** Returns a plugin's `outputs` after checking that their paths are valid on every system. */
function checked(files: unknown, plugin: Plugin): PluginOutput[] {
  const refuse = (message: string): UserError => new UserError(1, { code: "plugin", file: plugin.name, message });
  return (Array.isArray(files) ? files : [{}]).map((file: Partial<PluginOutput> | undefined) => {
    const { path, content } = file ?? {};
    const isContent = typeof content === "string" || content instanceof Uint8Array;
    if (typeof path !== "string" || !isContent || !parsePermalink(path) || NO_FILE_OF_SITE.test(path)) {
      throw refuse(
        `A plugin's "outputs" must give a list of { path, content }, each with the path of a file within the site, and not "${String(path)}".`,
      );
    }
    const reserved = path.split("/").find((name) => avoidDeviceName(name, path) !== name);
    if (reserved)
      throw refuse(
        `A plugin's file "${path}" cannot be made, because Windows reserves the name "${reserved}". Give it another.`,
      );
    return { path: path.normalize("NFC"), content };
  });
}
