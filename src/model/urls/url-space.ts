import { utf8Length } from "#bytes";
import { shortHash } from "../../common/hash.ts";
import { slugify } from "../../common/slug.ts";
import { extensionOf, folderOf, nameOf, stemOf } from "../../vault/paths.ts";
import type { SiteUrl } from "../types.ts";

/** Holds the theme's files and the site's data. No slug starts with an underscore. */
export const ASSET_FOLDER = "_coldframe/";
export const HOME_URL = "" as SiteUrl;
export const NOT_FOUND_URL = "404.html" as SiteUrl;
/** File systems allow 255 bytes a name. */
const MAX_SEGMENT_BYTES = 200;
const MAX_EXTENSION_BYTES = 40;
/** With a file's name and the output folder, a path must fit the 1,024 bytes that macOS allows. */
const MAX_FOLDER_BYTES = 600;
/** Windows keeps these names for devices, with any extension. */
const DEVICE_NAME = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(?:\.|$))/i;

/** Adds a hash of `owner` to a name that no file can have on Windows. A site is the same wherever it is built. */
export function avoidDeviceName(name: string, owner: string): string {
  return name.replace(DEVICE_NAME, (device) => `${device}-${shortHash(owner)}`);
}

export function outputPathOf(url: SiteUrl): string {
  return url === "" || url.endsWith("/") ? `${url}index.html` : url;
}

/** Turns vault paths into URLs, and ensures that no two outputs collide, even on a disk that ignores letter case. */
export class UrlSpace {
  /** Each output file or folder, with the name of what took it first. */
  private readonly files = new Map<string, string>([[NOT_FOUND_URL, "the page for missing addresses"]]);
  private readonly folders = new Map<string, string>();
  private readonly folderSlugs = new Map<string, string>([["", ""]]);

  private readonly base: UrlSpace | undefined;

  /** What is taken in `base` is taken here too, and `base` stays as it is. */
  constructor(base?: UrlSpace) {
    this.base = base;
  }

  folderUrl(path: string): SiteUrl {
    let url = this.folderSlugs.get(path);
    if (url === undefined) {
      const name = segment(nameOf(path), path);
      url = `${this.folderUrl(folderOf(path))}${name}/`;
      if (utf8Length(url) > MAX_FOLDER_BYTES) url = `${name}-${shortHash(path)}/`;
      this.folderSlugs.set(path, url);
    }
    return url as SiteUrl;
  }

  pageUrl(path: string): SiteUrl {
    return `${this.folderUrl(folderOf(path))}${segment(stemOf(path), path)}/` as SiteUrl;
  }

  attachmentUrl(path: string): SiteUrl {
    const extension = slugify(extensionOf(path));
    const name =
      utf8Length(extension) > MAX_EXTENSION_BYTES
        ? segment(nameOf(path), path)
        : segment(stemOf(path), path) + (extension && `.${extension}`);
    return (this.folderUrl(folderOf(path)) + name) as SiteUrl;
  }

  /** The owner that already holds this URL or blocks it, if any. */
  holderOf(url: SiteUrl): string | undefined {
    const file = outputPathOf(url).toLowerCase();
    let holder = this.files.get(file) ?? this.folders.get(file);
    for (let folder = folderOf(file); folder && !holder && !this.folders.has(folder); folder = folderOf(folder)) {
      holder = this.files.get(folder);
    }
    return holder ?? this.base?.holderOf(url);
  }

  /** Takes the URL if it is free. */
  take(url: SiteUrl, owner: string): boolean {
    if (this.holderOf(url) !== undefined) return false;
    const file = outputPathOf(url).toLowerCase();
    this.files.set(file, owner);
    for (let folder = folderOf(file); folder && !this.folders.has(folder); folder = folderOf(folder)) {
      this.folders.set(folder, owner);
    }
    return true;
  }

  /** Takes the URL, or else one with a hash of the owner's name. */
  claim(wanted: SiteUrl, owner: string): SiteUrl {
    let url = wanted;
    for (let attempt = 0; !this.take(url, owner); attempt++) {
      const hash = shortHash(owner + "/".repeat(attempt));
      // The second attempt moves out of the folder, in case a file has the folder's name.
      const base = attempt === 0 ? wanted : wanted.replace(/\/(?=.)/g, "-");
      url = (base ? base.replace(/(\/|\.[^./]+)?$/, `-${hash}$1`) : `${hash}/`) as SiteUrl;
    }
    return url;
  }
}

function segment(name: string, path: string): string {
  const slug = slugify(name);
  if (slug.length * 3 <= MAX_SEGMENT_BYTES || utf8Length(slug) <= MAX_SEGMENT_BYTES)
    return avoidDeviceName(slug, path) || shortHash(path);
  return `${[...slug].slice(0, MAX_SEGMENT_BYTES / 5).join("")}-${shortHash(path)}`;
}
