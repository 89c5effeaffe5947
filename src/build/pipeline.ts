import { warning, type Diagnostic, type Problem } from "../common/diagnostic.ts";
import { Memo } from "../common/memo.ts";
import type { LoadedConfig } from "../config/config.ts";
import type { Graph } from "../graph/graph.ts";
import { ImageLibrary } from "../images/library.ts";
import type { Views } from "../query/views.ts";
import { findMacros } from "../render/template-files.ts";
import type { Templates } from "../render/templates.ts";
import { allAttachments, attachImages } from "../site/images.ts";
import { planLook } from "../site/look.ts";
import { planSite, type Plan } from "../site/plan.ts";
import { KeyRing } from "../site/seal.ts";
import { markDoubts } from "../vault/doubts.ts";
import type { OwnText } from "../vault/own-files.ts";
import { createPrivacyPolicy } from "../vault/privacy.ts";
import type { VaultFile } from "../vault/scan.ts";
import { CacheFolder } from "./cache-folder.ts";
import { resolveSite } from "./collect.ts";
import { keyOfOptions, type CompileOptions } from "./compile-options.ts";
import { CompiledFiles } from "./compiled-files.ts";
import { Defaults } from "./defaults.ts";
import { keyOfExtensions, loadExtensions, pruneFenceResults } from "./extensions.ts";
import { FileHashes } from "./file-hashes.ts";
import { InputReader, type Inputs } from "./inputs.ts";
import type { BuildOptions } from "./options.ts";
import type { Places } from "./places.ts";
import type { Preamble } from "./preamble.ts";
import { gatherSecrets, secretOptions, type SiteSecrets } from "./secrets.ts";
import { publicSources, readableFiles, sortByPath, withholdUnused, type Withheld } from "./sources.ts";
import { loadFragmentCompiler, loadViews } from "./views.ts";

export interface PlannedSite {
  loaded: LoadedConfig;
  graph: Graph;
  /** Absent if the site has no query. */
  views?: Views;
  plan: Plan;
  templates: Templates;
  withheld: Withheld[];
  secrets: SiteSecrets;
  diagnostics: Diagnostic[];
  /** How many files were compiled, and not found in the cache. */
  compiledCount: number;
}

/** Scan, compile, resolve and plan: all of a build but the writing. What it keeps between runs only spares work. */
export class Pipeline {
  readonly cache: CacheFolder;
  readonly hashes: FileHashes;
  readonly reader: InputReader;

  private readonly options: BuildOptions;
  private readonly memo = new Memo();
  private readonly keys = new KeyRing();
  private readonly images: ImageLibrary;
  private compiled: CompiledFiles | undefined;
  private files: VaultFile[] = [];

  constructor(places: Places, options: BuildOptions) {
    this.options = options;
    this.cache = new CacheFolder(places.cache, options.clean);
    this.hashes = new FileHashes(this.cache);
    this.images = new ImageLibrary(this.cache);
    this.reader = new InputReader(places, options, this.cache);
  }

  async run(touched?: Iterable<string>): Promise<PlannedSite> {
    return this.plan(await this.reader.read(touched));
  }

  async plan(inputs: Inputs): Promise<PlannedSite> {
    const { loaded, settings, audience, files, preamble, snippets, own, extensions } = inputs;
    const { config } = loaded;
    const diagnostics = [...inputs.diagnostics];
    this.files = files;

    const policy = createPrivacyPolicy(config, settings);
    const { toCompile, attachments, withheld } = sortByPath(files, policy);
    const markdown = {
      strictLineBreaks: settings.strictLineBreaks,
      html: config.html,
      preamble: preamble.tex,
      macros: [...findMacros(own.templates).keys()],
      secrets: secretOptions(config, audience),
    };
    const plugins = await loadExtensions(extensions);
    const data = await this.readData(own.data);
    const compiledFiles = this.compiledFor({ markdown, audience, extensions });
    const defaults = new Defaults(loaded, toCompile, diagnostics);
    const compiled = await compiledFiles.load(toCompile, this.hashes, defaults, diagnostics, this.options.onProgress);
    const judging = { policy, audience, git: await inputs.git, withheld, diagnostics };
    const sources = publicSources(compiled, judging);
    const secrets = gatherSecrets(compiled, loaded, markdown.secrets, diagnostics);
    const marks = compiled.filter(({ file }) => file.kind === "note").map((entry) => entry.compiled.marks);
    diagnostics.push(...markDoubts(loaded, marks));

    const readable = readableFiles(attachments, this.hashes, judging);
    const { graph, views, collections } = await resolveSite(
      {
        paths: files.map((file) => file.path),
        sources,
        attachments: readable,
        loaded,
        isIncluded: policy.isIncluded,
        shownKeys: config.properties,
        propertyTypes: settings.propertyTypes,
      },
      this.memo,
      (resolved) => loadViews(resolved, inputs, markdown, this.memo),
      diagnostics,
    );
    const hashOf = (file: VaultFile): string => this.hashes.of(file);
    const look = planLook({
      loaded,
      graph,
      attachments: readable,
      snippets,
      own,
      accentColor: settings.accentColor,
      diagnostics,
      memo: this.memo,
      hashOf,
    });
    const templatesUse = (pattern: RegExp): boolean => own.templates.some(({ source }) => pattern.test(source));
    // After the look, which adds the logo and the stylesheets' pictures.
    const toOptimize = config.images.optimize ? allAttachments(graph).map(({ file }) => file) : [];
    attachImages(graph, await this.images.load(toOptimize, hashOf), templatesUse(/\bimage\s*\(/));
    const onRequest = [...sources.filter(({ needs }) => needs).map(({ file }) => file), ...attachments];
    withholdUnused(
      onRequest.filter((file) => !look.sources.has(file)),
      graph,
      withheld,
    );
    if (graph.documents.length === 0) diagnostics.push(nothingPublic(config.publish));
    if (graph.documents.some(({ note }) => note.body.features.includes("math"))) {
      diagnostics.push(...(await this.checkPreamble(preamble, compiledFiles.optionsKey)));
    }

    const compiler = templatesUse(/\bmarkdown\b/) ? await loadFragmentCompiler(graph, markdown, this.memo) : undefined;
    const pluginsKey = keyOfExtensions(extensions);
    const { keys } = this;
    const { plan, templates } = await planSite({
      loaded,
      graph,
      views,
      collections,
      look,
      own,
      data,
      plugins,
      pluginsKey,
      compiler,
      diagnostics,
      keys,
      hashOf,
    });
    await templates.check();
    const { compiledCount } = compiledFiles;
    return {
      loaded,
      graph,
      views,
      plan,
      templates,
      withheld,
      secrets,
      diagnostics: diagnostics.concat(graph.diagnostics),
      compiledCount,
    };
  }

  /** Keeps the last plan's work for the next process. */
  save(): void {
    this.compiled?.save();
    this.images.prune();
    if (this.options.allowCommands) pruneFenceResults(this.cache);
    this.hashes.save(this.files);
  }

  private async readData(files: OwnText[]): Promise<Record<string, unknown>> {
    if (files.length === 0) return {};
    const { parseData } = await import("../extend/data.ts");
    return this.memo.reuse(
      "data",
      files.flatMap(({ name, source }) => [name, source]),
      () => parseData(files),
    );
  }

  private compiledFor(options: CompileOptions): CompiledFiles {
    if (this.compiled?.optionsKey !== keyOfOptions(options)) this.compiled = new CompiledFiles(options, this.cache);
    return this.compiled;
  }

  private async checkPreamble({ path, tex }: Preamble, optionsKey: string): Promise<Diagnostic[]> {
    if (tex === "") return [];
    const name = `notes-${optionsKey}/preamble.json`;
    let problems = this.cache.read<Problem[]>(name);
    if (!problems) {
      problems = (await import("../markdown/tex/typeset.ts")).createTypesetter(tex).preambleProblems;
      this.cache.write(name, JSON.stringify(problems));
    }
    return problems.map((problem) => ({ ...problem, file: path }));
  }
}

function nothingPublic(publish: "all" | "marked"): Diagnostic {
  const remedy =
    publish === "marked"
      ? `Add "publish: true" to those that should go out.`
      : `Check "exclude" and the notes' properties.`;
  return warning("nothing-public", `Every note is private, so the site is empty. ${remedy}`);
}
