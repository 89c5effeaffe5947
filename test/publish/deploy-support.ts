import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { vi } from "vitest";
import { runDeploy, type DeployFlags } from "../../src/cli/commands/deploy.ts";
import { run } from "../cli/run.ts";
import { DiskVault, type Files } from "../support/vault.ts";

export const IDENTITY = "[user]\nname = Writer\nemail = writer@example.com\n";
const QUICK =
  "[core]\nfsync = none\n[transfer]\nunpackLimit = 1\n[receive]\nautoGc = false\n[maintenance]\nauto = false\n";

function reportOf({ status, stdout }: { status: number | null; stdout: string }) {
  const report = JSON.parse(stdout);
  return { status, ...report, codes: report.diagnostics.map(({ code }: { code: string }) => code) };
}

/** A vault, a bare repository beside it, and a git that knows only the settings given here and no network. */
export class Deployment extends DiskVault {
  readonly remote = join(this.root, "remote.git");
  readonly env = {
    GIT_CONFIG_GLOBAL: join(this.root, "gitconfig"),
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_ALLOW_PROTOCOL: "file",
    ...Object.fromEntries(
      ["EMAIL", "GIT_AUTHOR_NAME", "GIT_AUTHOR_EMAIL", "GIT_COMMITTER_NAME", "GIT_COMMITTER_EMAIL"].map((name) => [
        name,
        undefined,
      ]),
    ),
  };

  constructor(files: Files) {
    super(files);
    this.setGitConfig(IDENTITY);
    this.git(this.root, "init", "--bare", "--template=", "--initial-branch=main", this.remote);
  }

  setGitConfig(text: string) {
    writeFileSync(this.env.GIT_CONFIG_GLOBAL, QUICK + text);
  }

  git(cwd: string, ...words: string[]) {
    return this.gitWithInput("", cwd, words);
  }

  command(flags: string[], env = {}) {
    const words = ["deploy", this.vault, "--out", this.out, "--cache-dir", this.cacheDir, ...flags];
    return run(this, words, { env: { ...this.env, ...env } });
  }

  /** With the built command. A later `--remote` among the flags wins. */
  deploy(...flags: string[]) {
    return reportOf(this.command(["--remote", this.remote, "--yes", "--json", ...flags]));
  }

  /** Does some work in this process, with this deployment's git. */
  async withGit<Result>(work: () => Promise<Result>, env = {}) {
    for (const [name, value] of Object.entries({ ...this.env, ...env })) vi.stubEnv(name, value);
    return work().finally(() => vi.unstubAllEnvs());
  }

  /** The command in this process, which is several times quicker. */
  async printed(flags: DeployFlags, env = {}) {
    const { vault, out, cacheDir, remote } = this;
    const output = { stdout: "", stderr: "" };
    const spies = (["stdout", "stderr"] as const).map((stream) =>
      vi.spyOn(process[stream], "write").mockImplementation((text) => Boolean((output[stream] += text))),
    );
    try {
      const status = await this.withGit(() => runDeploy({ vault, out, cacheDir, remote, ...flags }), env);
      return { status, ...output };
    } finally {
      for (const spy of spies) spy.mockRestore();
    }
  }

  async push(flags: DeployFlags = {}, env = {}) {
    return reportOf(await this.printed({ yes: true, json: true, ...flags }, env));
  }

  refs() {
    return this.git(this.remote, "for-each-ref");
  }

  show(path: string) {
    return this.git(this.remote, "show", `gh-pages:${path}`);
  }

  clone() {
    const folder = join(this.root, "clone");
    this.git(this.root, "clone", "--template=", "--branch=gh-pages", this.remote, folder);
    return folder;
  }

  /** As somebody else would, or GitHub. An amended commit keeps the message and files of the one that it replaces. */
  commitTo(branch: string, files: Record<string, string>, { amend = false } = {}) {
    const ref = `refs/heads/${branch}`;
    const listed = this.git(this.remote, "for-each-ref", "--format=%(objectname) %(tree) %(contents)", ref);
    const [, tip, tree, message] = /^(\w+) (\w+) (.*)/s.exec(listed) ?? [];
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}`;
    const commands = [
      `commit ${ref}\ncommitter Other <other@example.com> 0 +0000\n${data(amend ? `${message}\n` : "Edit")}`,
      ...(amend ? [`M 040000 ${tree} ""`] : tip ? [`from ${tip}`] : []),
      ...Object.entries(files).map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`),
    ];
    this.gitWithInput(`${commands.join("\n")}\n`, this.remote, ["fast-import", "--force"]);
  }

  private gitWithInput(input: string, cwd: string, words: string[]) {
    const env = { ...process.env, ...this.env };
    return execFileSync("git", words, { cwd, env, input, encoding: "utf8", stdio: "pipe" }).trim();
  }
}
