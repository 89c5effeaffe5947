import type { Diagnostic } from "../common/diagnostic.ts";
import { mediaKindOf } from "../common/media.ts";
import { Memo } from "../common/memo.ts";
import { compareCodePoints } from "../common/text.ts";
import type { LoadedConfig } from "../config/config.ts";
import type { Link } from "../markdown/compiled.ts";
import type { VaultPath } from "../vault/paths.ts";
import type { VaultFile } from "../vault/scan.ts";
import { addBacklinks } from "./backlinks.ts";
import { applyFolderSettings, buildFolders } from "./folders.ts";
import { findHome, namedHome } from "./home.ts";
import { Linker, type LinkerInput } from "./linker.ts";
import { sealedDocuments } from "./locked.ts";
import type { Attachment, Document, Folder, Redirect, SiteUrl, Tag } from "./model.ts";
import { nameOrder, sortEntries } from "./order.ts";
import { Resolver } from "./resolver.ts";
import { buildTags } from "./tags.ts";
import type { UrlSpace } from "./url-space.ts";
import { assignUrls } from "./urls.ts";

export interface GraphInput extends LinkerInput {
  /** Every file of the vault. Of a private one, this is all that is known. */
  paths: VaultPath[];
  loaded: LoadedConfig;
}

/** The public part of the vault, with every link resolved and every URL known. */
export interface Graph {
  /** In the order of their paths. */
  documents: Document[];
  /** The documents that lists may name, in the order of navigation. */
  listed: Document[];
  /** The parts of embed-only files that open pages show. Only an embed leads to one. */
  excerpts: Document[];
  /** The files of the sources that go out only if something uses them. */
  optional: VaultFile[];
  attachments: Attachment[];
  /** The root comes first. */
  folders: Folder[];
  tags: Map<string, Tag>;
  tagIndexUrl?: SiteUrl;
  /** Of the page of recent notes. */
  recentUrl?: SiteUrl;
  /** The documents that have a password. */
  locked: Document[];
  /** The vault's `404.md`. */
  notFound?: Document;
  redirects: Redirect[];
  /** For the pages that are generated later, which give way to all of the above. */
  urls: UrlSpace;
  /** For links that stand in no note. It knows private paths too. */
  resolver: Resolver;
  /** All that the resolver knows, for keys alone. */
  paths: VaultPath[];
  /** The listed document or open attachment that a link means. */
  find(link: Pick<Link, "path" | "asUrl">, from: VaultPath): Document | Attachment | undefined;
  /** For the pictures that only a query shows. */
  hasUnusedPictures: boolean;
  unusedFile(path: string): VaultFile | undefined;
  /** Makes a file one of the site's attachments, if no note has. */
  publish(file: VaultFile, usedBy?: VaultPath): Attachment;
  diagnostics: Diagnostic[];
}

export function buildGraph(input: GraphInput, memo = new Memo()): Graph {
  const { config } = input.loaded;
  const diagnostics: Diagnostic[] = [];
  const resolver = createResolver(input, memo);
  const linker = new Linker({ ...input, home: namedHome(input.loaded, resolver) }, resolver, diagnostics);
  linker.run();
  const documents = input.sources
    .map(({ file }) => linker.documents.get(file.path))
    .filter((found) => found !== undefined);
  const attachments = byPath(linker.attachments.values());
  const locked = documents.filter((document) => document.locked);
  const excerpts = [...linker.excerpts.values()];
  for (const { path, note } of documents.concat(excerpts, locked.flatMap(sealedDocuments))) {
    for (const problem of note.problems) diagnostics.push({ file: path, ...problem });
    for (const problem of note.body.problems) diagnostics.push({ file: path, ...problem });
  }

  const notFound = documents.find(({ path }) => path.length === 6 && path.toLowerCase() === "404.md");
  if (notFound) notFound.listed = false;
  const found = findHome(linker.documents, resolver, input.loaded, diagnostics);
  const home = found === notFound ? undefined : found;
  const inFolders = documents.filter(({ listed }) => listed);
  const included = attachments.filter((attachment) => attachment.included);
  const folders = byPath(buildFolders(inFolders, included, home, config.title).values());
  const compareNames = nameOrder(config.language);
  const hidden = applyFolderSettings(folders, input.loaded, diagnostics);
  for (const folder of folders) folder.entries = sortEntries(folder, config, compareNames, memo);
  const listed: Document[] = [];
  for (const top of [folders[0]!, ...hidden]) inNavigationOrder(top, listed);
  addBacklinks(listed);

  const { urls, formerUrls } = assignUrls({ folders, documents, attachments, notFound }, diagnostics, memo);
  const tags = buildTags(listed, urls, compareNames);
  const tagIndexUrl = tags.size > 0 ? urls.claim("tags/" as SiteUrl, "#") : undefined;
  const hasRecent =
    config.panels.recent && listed.some(({ kind, locked, url }) => kind === "note" && !locked && url !== "");
  const recentUrl = hasRecent ? urls.claim("recent/" as SiteUrl, "recent notes") : undefined;
  for (const { locked: inside, url, title, position, folder, introduces } of locked) {
    Object.assign(inside!.inner, { url, title, position, folder, introduces });
    for (const embedded of inside!.embedded.values()) embedded.url = url;
  }
  const redirects = formerUrls.filter(({ from, to }) => urls.take(from, to.path));
  return {
    documents,
    listed,
    excerpts,
    optional: linker.optional,
    attachments,
    folders,
    tags,
    tagIndexUrl,
    recentUrl,
    locked,
    notFound,
    redirects,
    urls,
    resolver,
    paths: input.paths,
    hasUnusedPictures: input.attachments.some(({ path }) => mediaKindOf(path) === "image" && linker.unusedFile(path)),
    find(link, from) {
      const path = resolver.resolve(link, from);
      const document = linker.documents.get(path ?? "");
      return document ? (document.listed ? document : undefined) : attachments.find((known) => known.path === path);
    },
    unusedFile: (path) => linker.unusedFile(path),
    publish(file, usedBy) {
      const { path } = file;
      let attachment = attachments.find((known) => known.path === path);
      if (!attachment) {
        attachment = {
          kind: "attachment",
          file,
          path,
          url: urls.claim(urls.attachmentUrl(path), path),
          included: false,
          usedBy,
        };
        attachments.push(attachment);
      }
      return attachment;
    },
    diagnostics,
  };
}

/** All content that goes out: on a page of its own or embedded, in the open or behind a password. */
export function allContent({ documents, excerpts, locked }: Graph): Document[] {
  return documents.concat(excerpts, locked.flatMap(sealedDocuments));
}

function createResolver({ paths, sources }: GraphInput, memo: Memo): Resolver {
  const aliases: [string, VaultPath][] = [];
  const inputs: string[] = [...paths, ""];
  for (const { file, note, needs, hasPassword, embedOnly } of sources) {
    for (const alias of needs || hasPassword || embedOnly ? [] : note.known.aliases) {
      aliases.push([alias, file.path]);
      inputs.push(alias, file.path);
    }
  }
  return memo.reuse("resolver", inputs, () => new Resolver(paths, aliases));
}

function inNavigationOrder(folder: Folder, listed: Document[]): Document[] {
  if (folder.note?.listed) folder.note.position = listed.push(folder.note) - 1;
  for (const entry of folder.entries) {
    if (entry.kind === "folder") inNavigationOrder(entry, listed);
    else if (entry.kind !== "attachment") entry.position = listed.push(entry) - 1;
  }
  return listed;
}

function byPath<Item extends { path: string }>(items: Iterable<Item>): Item[] {
  return [...items].sort((a, b) => compareCodePoints(a.path, b.path));
}
