import { sha256 } from "#bytes";
import type { FileSystem } from "../host/file-system.ts";

/** 128 bits of SHA-256, as hex. */
export function contentHash(content: string | Uint8Array): string {
  return sha256(content).slice(0, 32);
}

export function shortHash(content: string | Uint8Array): string {
  return contentHash(content).slice(0, 8);
}

/** The `contentHash` of a file. It is read in parts, since a video may not fit in memory. */
export function hashFile(fs: FileSystem, path: string): string {
  return fs.sha256(path).slice(0, 32);
}
