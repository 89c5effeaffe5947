import type { Session } from "../../build/session.ts";
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { CopiedFile } from "../extra-files.ts";
import { GITHUB_FILE_MEGABYTES, MEGABYTE, megabytes } from "../host-limits.ts";

interface Host {
  name: string;
  domain: string;
  /** The severity to use if the site's address doesn't show which host serves it. */
  severity: "warning" | "notice";
  fileMegabytes: number;
  siteMegabytes?: number;
  files?: number;
}

const HOSTS: Host[] = [
  {
    name: "GitHub Pages",
    domain: ".github.io",
    severity: "warning",
    fileMegabytes: GITHUB_FILE_MEGABYTES,
    siteMegabytes: 1024,
  },
  { name: "Cloudflare Pages", domain: ".pages.dev", severity: "notice", fileMegabytes: 25, files: 20_000 },
];

/** Attachments count with the size that they have in the vault. */
export function limitProblems(
  { model, open, loaded, plan }: Session,
  pageSizes: Map<string, number>,
  copied: CopiedFile[],
): Diagnostic[] {
  const fileCount = plan.paths().length;
  const notes = new Map<string, string>(model.visibility.pages().map(({ url, path }) => [url, path]));
  const files = [
    ...[...open.attachments(), ...copied].map(({ path, size }) => ({
      file: path,
      page: undefined,
      size,
    })),
    ...[...pageSizes].map(([page, size]) => ({ file: notes.get(page.replace(/index\.html$/, "")), page, size })),
  ];
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const { baseUrl } = loaded.config;
  const configuredLimit =
    baseUrl === undefined ? undefined : HOSTS.find(({ domain }) => new URL(baseUrl).hostname.endsWith(domain));
  const hosts = configuredLimit ? [{ ...configuredLimit, severity: "warning" as const }] : HOSTS;

  const problems: Diagnostic[] = [];
  const report = ({ severity }: Host, message: string, file?: string): void =>
    void problems.push({ severity, code: "host-limit", file, message });
  for (const { file, page, size } of files) {
    const host = hosts.find(({ fileMegabytes }) => size > fileMegabytes * MEGABYTE);
    if (!host) continue;
    const [subject, remedy] = page
      ? [`The page "${page}"`, "Split it up."]
      : ["This file", "Shrink it, or link to a copy elsewhere."];
    report(
      host,
      `${subject} is ${megabytes(size)}, and ${host.name} takes none over ${host.fileMegabytes} MB. ${remedy}`,
      file,
    );
  }
  for (const host of hosts) {
    if (host.siteMegabytes && total > host.siteMegabytes * MEGABYTE)
      report(
        host,
        `The site is about ${megabytes(total)}, and ${host.name} takes ${host.siteMegabytes} MB. Leave out the largest files, or choose another host.`,
      );
    if (host.files && fileCount > host.files)
      report(
        host,
        `The site has ${fileCount} files, and ${host.name} takes ${host.files} on its free plan. Publish less, or choose another host.`,
      );
  }
  return problems;
}
