// These tests reach Coldframe only as its users do, so nothing here may import from src/.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));
export const RELEASED = fileURLToPath(new URL("released", import.meta.url));

const PROBE = `{% extends "base.njk" %}{% block body_end %}<script id="probe" type="application/json">{{ {
  site: site, page: page, data: data, letters: collections.letters,
  getPage: getPage("Spinach"), getFolder: getFolder("Crops"), url: url("Spinach"), image: image("planting-plan.png", 4),
  t: t("backlinks"), date: "2025-03-01" | date("long"), markdown: ("[[Spinach]]" | markdown) ~ "", filter: "a" | twice
} | dump | safe }}</script>{% endblock %}`;
const PLUGIN = `export default {
  name: "all parts",
  markdown(md) { md.core.ruler.push("nothing", () => {}); },
  fences: { shout: (source, { info }) => "<b>" + info + ": " + source.trim().toUpperCase() + "</b>" },
  filters: { twice: (text) => text + text },
  outputs: ({ title, language, baseUrl, pages }) =>
    [{ path: "plugin.json", content: JSON.stringify({ title, language, baseUrl, pages }) }],
};`;

/** A vault, an output folder, a cache and a git repository below one folder, with the built command to run on them. */
export class Workspace {
  readonly root: string;
  readonly dist: string;
  readonly vault: string;
  readonly out: string;
  readonly cacheDir: string;
  readonly remote: string;

  constructor(root: string, dist = DIST) {
    this.root = root;
    this.dist = dist;
    this.vault = join(root, "vault");
    this.out = join(root, "out");
    this.cacheDir = join(root, "cache");
    this.remote = join(root, "remote.git");
    mkdirSync(this.vault);
    writeFileSync(join(root, "gitconfig"), "[user]\nname = Coldframe\nemail = coldframe@example.com\n");
  }

  write(files: Record<string, string>, folder = this.vault) {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return this;
  }

  copy(fixture: string, to = "") {
    cpSync(join(RELEASED, fixture), join(this.vault, to), { recursive: true });
    return this;
  }

  /** The example with every config key, a plugin, and a template that prints all that it can see. */
  withEveryKey() {
    return this.copy("example").copy("every-key.yaml", "coldframe.yaml").write({
      ".coldframe/templates/base.njk": PROBE,
      ".coldframe/templates/shelf.njk": '{% extends "list.njk" %}',
      ".coldframe/templates/month.njk": '{% extends "row.njk" %}',
      ".coldframe/plugin.mjs": PLUGIN,
      ".coldframe/scripts/own.js": "",
      "Shout.md": "---\ncover: planting-plan.png\ncssclasses: [wide]\n---\n# Shout\n~~~shout\nfrost\n~~~",
    });
  }

  run(...words: string[]) {
    const options = { cwd: this.root, encoding: "utf8", env: this.env() } as const;
    return spawnSync(process.execPath, [join(this.dist, "coldframe.js"), ...words], options);
  }

  report(command: string, ...flags: string[]) {
    const { status, stdout } = this.run(
      command,
      this.vault,
      "--out",
      this.out,
      "--cache-dir",
      this.cacheDir,
      "--json",
      ...flags,
    );
    return { status, ...JSON.parse(stdout) };
  }

  git(...words: string[]) {
    return execFileSync("git", words, { cwd: this.root, encoding: "utf8", env: this.env(), stdio: "pipe" }).trim();
  }

  files() {
    const entries = readdirSync(this.out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    return entries.map((entry) => relative(this.out, join(entry.parentPath, entry.name)).replaceAll("\\", "/")).sort();
  }

  read(path: string) {
    return readFileSync(join(this.out, path), "utf8");
  }

  /** Each file that a reader may have linked to, and each heading as `file#id`. */
  addresses() {
    const files = this.files().filter((path) => !path.startsWith("_coldframe/"));
    const headingsOf = (path: string) => [...this.read(path).matchAll(/<h[1-6]\b[^>]*\sid="([^"]*)"/g)];
    return files.flatMap((path) => [path, ...headingsOf(path).map(([, id]) => `${path}#${id}`)]);
  }

  /** What the template of `withEveryKey` saw, on any page. */
  templateVariables() {
    const probes = this.files().flatMap(
      (path) => /<script id="probe".*?>(.*?)<\/script>/s.exec(this.read(path))?.[1] ?? [],
    );
    return shapeOf(...probes.map((json) => JSON.parse(json)));
  }

  flagsOf(command: string) {
    return (
      this.run(...command.split(" ").filter(Boolean), "--help").stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm) ?? []
    );
  }

  private env() {
    const git = {
      GIT_CONFIG_GLOBAL: join(this.root, "gitconfig"),
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_ALLOW_PROTOCOL: "file",
    };
    return { ...process.env, ...git, NO_COLOR: "1", XDG_CACHE_HOME: join(this.root, "user-cache") };
  }
}

/** Every key in these values with its type, as in `page.tags[].name: string`. */
export function shapeOf(...values: unknown[]) {
  const linesOf = (value: unknown, path: string): string[] => {
    if (Array.isArray(value)) return [`${path}: list`, ...value.flatMap((item) => linesOf(item, `${path}[]`))];
    if (value === null || typeof value !== "object") return [`${path}: ${value === null ? "null" : typeof value}`];
    // The keys below these are the vault's own.
    if (/(?:\.properties|\.row|^data)$/.test(path)) return [`${path}: object`];
    return Object.entries(value).flatMap(([key, item]) => linesOf(item, path ? `${path}.${key}` : key));
  };
  return [...new Set(values.flatMap((value) => linesOf(value, "")))].sort();
}

/** A vault with a problem, a private note and an attachment, so that no list of a report is empty. */
export const SMALL_VAULT = {
  "coldframe.yaml": "title: Garden",
  "index.md": "[[Kale]] [[Gone]] ![[seeds.txt]]",
  "Kale.md": "Kale.",
  "Beds/Leek.md": "---\npermalink: Old_Leek\n---\nLeek.",
  "Diary.md": "---\npublish: false\n---\n",
  "seeds.txt": "Seeds.",
};

/** The report of each command that prints one. The deploy is the second, so that it adds, changes and withdraws. */
export function reportsOf(space: Workspace) {
  const init = space.report("init", "--yes");
  space.write(SMALL_VAULT).git("init", "--bare", "--initial-branch=main", space.remote);
  const [build, check] = [space.report("build"), space.report("check")];
  const deploy = () => space.report("deploy", "--remote", space.remote, "--yes", "--base-url", "https://site.test");
  deploy();
  space.write({ "Kale.md": "---\npublish: false\n---\n", "Chard.md": "---\nunlisted: true\n---\n" });
  return {
    build,
    check,
    deploy: deploy(),
    init,
    eject: JSON.parse(space.run("theme", "eject", "--vault", space.vault, "--json").stdout),
    failure: space.report("build", "--base-url", "no address"),
  };
}
