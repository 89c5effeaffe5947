import { createReadStream, statSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { lookup } from "mrmime";
import type { Content } from "../outputs/output.ts";

/** Those that the library lacks. */
const MORE_TYPES: Record<string, string> = { ico: "image/x-icon", mkv: "video/x-matroska", flac: "audio/flac" };

/** Sends content under the type of `name`, or the part of it that a media player asks for. */
export async function send(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  name: string,
  content: Content,
): Promise<void> {
  const body = typeof content === "string" ? Buffer.from(content) : content;
  const size = "copyOf" in body ? statSync(body.copyOf).size : body.length;
  const type = lookup(name) ?? MORE_TYPES[name.slice(name.lastIndexOf(".") + 1)] ?? "application/octet-stream";
  response.setHeader("content-type", /^text\/|json$/.test(type) ? `${type}; charset=utf-8` : type);
  response.setHeader("accept-ranges", "bytes");

  const range = status === 200 ? parseRange(request.headers.range, size) : undefined;
  const [start, end] = range ?? [0, size - 1];
  if (range && start > end) return void response.writeHead(416, { "content-range": `bytes */${size}` }).end();
  if (range) response.setHeader("content-range", `bytes ${start}-${end}/${size}`);
  response.writeHead(range ? 206 : status, { "content-length": end - start + 1 });
  if (request.method === "HEAD" || size === 0) response.end();
  else if ("copyOf" in body) await pipeline(createReadStream(body.copyOf, { start, end }), response);
  else response.end(body.subarray(start, end + 1));
}

function parseRange(header: string | undefined, size: number): [start: number, end: number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? "") ?? [];
  if (!first) return last ? [Math.max(0, size - Number(last)), size - 1] : undefined;
  return [Number(first), last ? Math.min(Number(last), size - 1) : size - 1];
}
