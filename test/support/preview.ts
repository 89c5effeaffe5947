import { request, type IncomingHttpHeaders } from "node:http";
import { onTestFinished, vi } from "vitest";
import { startPreview, type PreviewOptions } from "../../src/dev/preview.ts";
import { DiskVault, type Files } from "./vault.ts";

/** Retries until the assertions hold. */
export function eventually<Result>(assertions: () => Result | Promise<Result>) {
  return vi.waitFor(assertions, { timeout: 20_000, interval: 20 });
}

/** Sends the path as it is typed, and follows no redirect. */
export function get(url: string, path: string, headers: Record<string, string> = {}, method = "GET") {
  return new Promise<{ status: number; headers: IncomingHttpHeaders; bytes: Buffer; text: string }>((resolve, fail) => {
    request(url, { path, headers, method }, (response) => {
      response.toArray().then((chunks) => {
        const bytes = Buffer.concat(chunks);
        resolve({ status: response.statusCode!, headers: response.headers, bytes, text: bytes.toString() });
      }, fail);
    })
      .on("error", fail)
      .end();
  });
}

/** A preview on a free port, which is closed after the test. */
export async function previewOf(site: DiskVault, options: PreviewOptions = {}) {
  const { vault, out, cacheDir } = site;
  const preview = await startPreview({ vault, out, cacheDir, port: 0, ...options });
  onTestFinished(preview.close);
  return {
    ...preview,
    get: (path: string, headers?: Record<string, string>, method?: string) => get(preview.url, path, headers, method),
    shows: (path: string, text: string) =>
      eventually(async () => {
        const served = await get(preview.url, path);
        if (served.status !== 200 || !served.text.includes(text)) throw new Error(`${path} does not show "${text}"`);
      }),
  };
}

export async function previewVault(files: Files, options: PreviewOptions = {}) {
  const site = new DiskVault(files);
  return { site, preview: await previewOf(site, options) };
}
