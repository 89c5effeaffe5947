import { utf8Length } from "#bytes";
import { decodeUrl } from "../../common/urls.ts";
import type { SiteUrl } from "../types.ts";
import { ASSET_FOLDER, avoidDeviceName } from "./url-space.ts";

// eslint-disable-next-line no-control-regex -- no file may have these in its name on Windows
const BAD_SEGMENT = /^\.|[. ]$|[\\:*?"<>|#\x00-\x1f]/;

/** A `permalink` as typed, with a hash after any name that Windows reserves. Undefined if it is no valid site path. */
export function parsePermalink(typed: string): SiteUrl | undefined {
  const segments = decodeUrl(typed)
    .normalize("NFC")
    .split("/")
    .filter(Boolean)
    .map((segment) => avoidDeviceName(segment, segment));
  if (segments[0] === ".") segments.shift();
  if (segments.some((segment) => BAD_SEGMENT.test(segment) || utf8Length(segment) > 240)) return undefined;
  if (`${segments[0]?.toLowerCase()}/` === ASSET_FOLDER || utf8Length(segments.join("/")) > 800) return undefined;

  const isFile = /\.html?$/i.test(typed) && segments.at(-1) !== "index.html";
  if (segments.at(-1) === "index.html") segments.pop();
  return (isFile ? segments.join("/") : segments.map((segment) => `${segment}/`).join("")) as SiteUrl;
}
