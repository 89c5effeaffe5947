import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { contains } from "../../build/folders.ts";
import { UserError, warning, type Diagnostic } from "../../common/diagnostic.ts";
import { packagePath } from "../../host/node/package.ts";
import { askGit } from "./repository.ts";

/** What the workflow hands to `npm install`. */
export interface InstallSource {
  spec: string;
  diagnostics: Diagnostic[];
}

const TARBALL = /\.(?:tgz|tar\.gz|tar)$|\/(?:tarball|tar\.gz)\//;
export const SOURCE_FORMS =
  "the address of Coldframe's git repository (https://…/coldframe.git), the address of its .tgz file, or a .tgz file inside your repository";

/** The source that the user names. `root` is their repository's. */
export function readSource(typed: string, root: string): InstallSource {
  const spec = remoteSpec(typed);
  if (spec) {
    const message = `The name and password in the address were left out of the workflow, where anyone could read them. Coldframe must be readable there without them.`;
    return { spec, diagnostics: /https?:\/\/[^/]*@/i.test(typed) ? [warning("install-source", message)] : [] };
  }
  if (typed.startsWith("git+file://")) {
    const message = `The workflow installs Coldframe from a folder on this computer, which GitHub's machines cannot reach. Change COLDFRAME_SOURCE in it before you push.`;
    return { spec: typed, diagnostics: [warning("install-source", message)] };
  }
  const path = resolve(typed);
  if (TARBALL.test(typed) && existsSync(path) && contains(root, path))
    return { spec: `./${relative(root, path).split(sep).join("/")}`, diagnostics: [] };
  // The message doesn't repeat the address, which may hold a token.
  const message = `The workflow cannot install Coldframe from there. A bare name could be anyone's package, GitHub cannot reach this computer, and an address with "?" may hold a key. Give ${SOURCE_FORMS}.`;
  throw new UserError(2, { code: "install-source", message });
}

/** Where this copy of Coldframe came from, if GitHub could fetch it there. */
export async function findInstallSource(copy: string = packagePath()): Promise<InstallSource | undefined> {
  if (existsSync(join(copy, ".git"))) return sourceOfClone(copy);
  const spec = remoteSpec(recordedSource(copy) ?? "");
  return spec === undefined ? undefined : { spec, diagnostics: [] };
}

async function sourceOfClone(clone: string): Promise<InstallSource | undefined> {
  const urlOf = (remote = ""): Promise<string | undefined> => askGit(clone, "config", "--get", `remote.${remote}.url`);
  const url = (await urlOf("origin")) ?? (await urlOf(await askGit(clone, "remote")));
  const commit = await askGit(clone, "rev-parse", "HEAD");
  const spec = url && commit && remoteSpec(`${url}#${commit}`);
  if (!spec) return undefined;
  const isPushed = await askGit(clone, "for-each-ref", "--contains=HEAD", "refs/remotes", "refs/tags");
  const message = `The workflow installs ${spec}, but that commit seems to be only on this computer. Push it first.`;
  return { spec, diagnostics: isPushed ? [] : [warning("install-source", message)] };
}

function recordedSource(copy: string): string | undefined {
  for (const lockfile of ["../.package-lock.json", "../../package-lock.json"]) {
    const path = join(copy, lockfile);
    if (basename(dirname(copy)) !== "node_modules" || !existsSync(path)) continue;
    try {
      const { packages } = JSON.parse(readFileSync(path, "utf8")) as {
        packages?: Record<string, { resolved?: string }>;
      };
      const resolved = packages?.[`node_modules/${basename(copy)}`]?.resolved;
      if (resolved) return resolved;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}

/** Turns the source into a web address without credentials. The workflow has no SSH key, and anyone may read it. */
function remoteSpec(typed: string): string | undefined {
  const address = typed
    .trim()
    .replace(/^github:/, "https://github.com/")
    .replace(/^(?:git\+)?(?:ssh|git):\/\/(?:[^/]*@)?([^/:]+)(?::\d+)?[/:]/, "git+https://$1/")
    .replace(/^[\w.-]+@([\w-]+(?:\.[\w-]+)+):\/?/, "git+https://$1/");
  const plain = address.replace(/^git\+/, "");
  if (!/^https?:\/\//i.test(plain) || !URL.canParse(plain)) return undefined;
  const { origin, pathname, search, hash } = new URL(plain);
  if (search !== "" || pathname === "/") return undefined;
  return `${plain === address && TARBALL.test(pathname) ? "" : "git+"}${origin}${pathname}${hash}`;
}
