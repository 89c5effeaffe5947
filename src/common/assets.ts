import { decodeUtf8 } from "#bytes";
import type { Assets } from "../host/host.ts";

export function readJsonAsset<Content>(assets: Assets, path: string): Content {
  return JSON.parse(decodeUtf8(assets.read(path))) as Content;
}
