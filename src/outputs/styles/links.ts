import { warning } from "../../common/diagnostic.ts";
import { foldName } from "../../common/text.ts";
import { completeScheme, isExternalUrl, isSafeUrl } from "../../common/urls.ts";
import type { ConfigPlace } from "../../config/config.ts";
import { splitLinks } from "../../model/properties.ts";
import type { Link } from "../../markdown/compiled.ts";
import { linkFromUrl, linkFromWikilink, parseWikilink } from "../../markdown/link-syntax.ts";
import type { SiteStyles } from "../../render/context.ts";
import { Hrefs } from "../../render/href.ts";
import { toVaultPath } from "../../vault/paths.ts";
import { ROOT, type StyleFiles } from "./files.ts";
import type { Site } from "../site.ts";

const FROM_ROOT = new Hrefs("");

export function footerOf(site: Site, files: StyleFiles): SiteStyles["footer"] {
  const { config, lineOf } = site.loaded;
  if (config.footer === undefined) return undefined;
  return splitLinks(config.footer, 0).map((part) => {
    if (typeof part === "string") return { text: part };
    if ("external" in part) return { text: part.text, external: part.external };
    return { text: part.text, path: pathOf(part.link, lineOf("footer"), site, files) };
  });
}

export function linksOf(site: Site, files: StyleFiles): SiteStyles["links"] {
  const { config, lineOf } = site.loaded;
  const entries = Object.entries(config.links).map(([text, typed]) => ({ text, typed, place: lineOf("links", text) }));
  // Restores the order of the file, since an object puts numeric keys such as 2024 first.
  entries.sort((a, b) => (a.place.line ?? 0) - (b.place.line ?? 0));
  return entries.map(({ text, typed, place }) => {
    // "Project: Shed" is a note.
    if (isExternalUrl(typed) && !/:\s/.test(typed) && isSafeUrl(typed))
      return { text, external: completeScheme(typed) };
    const inside = /^\[\[(.*)\]\]$/.exec(typed)?.[1];
    const link = inside === undefined ? linkFromUrl(typed, 0) : linkFromWikilink(parseWikilink(inside), 0);
    return { text, path: pathOf(link, place, site, files) };
  });
}

/** The path of a public note, file or folder. */
function pathOf(link: Link, place: ConfigPlace, { model }: Site, files: StyleFiles): string | undefined {
  const path = model.resolver.resolve(link, ROOT);
  const document = path && model.visibility.exposure(path) && model.handles.document(path);
  if (document) {
    const anchor = link.fragment && model.listed.anchor(document, link.fragment);
    if (link.fragment && anchor === undefined && document.kind === "note") {
      const message = `"${path}" has no "${link.fragment}", so the link leads to the top of the page. Correct what follows the #.`;
      files.problems.push(warning("dead-fragment", message, place));
    }
    return FROM_ROOT.toTarget({ to: document, anchor });
  }
  const file = files.find(link);
  if (file) return FROM_ROOT.toFile(files.publish(file), link.fragment);

  const name = foldName(toVaultPath(link.path));
  const folder = model.listed.folders().find((candidate) => foldName(candidate.path) === name);
  if (folder) return FROM_ROOT.to(folder.url);
  if (path === undefined) {
    const message = `"${link.path}" is not in the vault, so the link shows as plain text. Name a note, or write a full address that starts with https://.`;
    files.problems.push(warning("unresolved-link", message, place));
  } else {
    const message = `"${link.path}" is private, so the link shows as plain text. Publish it, or remove the link.`;
    files.problems.push({ severity: "notice", code: "private-link", ...place, message });
  }
  return undefined;
}
