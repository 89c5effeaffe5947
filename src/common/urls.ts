/** A one-letter scheme is a Windows drive, so it doesn't count. */
const EXTERNAL = /^(?:[a-z][a-z\d+.-]+:|\/\/)/i;

export function isExternalUrl(url: string): boolean {
  return EXTERNAL.test(url);
}

/** Adds the missing slash to `https:/example.com`. Obsidian opens that address, but a browser reads it as a path. */
export function completeScheme(url: string): string {
  if (url.startsWith("https://")) return url;
  return url.replace(/^(https?:)\/?(?!\/)/i, "$1//");
}

/** False for URLs that run code. Browsers ignore control characters and spaces in a scheme, so we do too. */
export function isSafeUrl(url: string): boolean {
  if (url.startsWith("https:")) return true;
  // eslint-disable-next-line no-control-regex -- see above
  const bare = url.replace(/[\x00-\x20]/g, "");
  return !/^(?:javascript|vbscript|data):/i.test(bare) || /^data:(?:image\/(?!svg)|audio\/|video\/)/i.test(bare);
}

/** Percent-decodes what can be decoded: people write `50% shade.md` as well as `50%25%20shade.md`. */
export function decodeUrl(url: string): string {
  return url.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

export function encodePath(path: string): string {
  return /^[\w./-]*$/.test(path) ? path : path.split("/").map(encodeSegment).join("/");
}

export function encodeSegment(segment: string): string {
  return encodeURIComponent(segment.replace(/\p{Surrogate}/gu, "\ufffd")).replaceAll("'", "%27");
}
