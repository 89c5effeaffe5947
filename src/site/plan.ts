import { allContent } from "../graph/graph.ts";
import { discoveryOutputs } from "./discovery.ts";
import { attachmentOutputs } from "./attachments.ts";
import { collectionOutputs } from "./collections.ts";
import { createSite, type SiteInput } from "./create-site.ts";
import { dataPageOutputs } from "./data-pages.ts";
import { GRAPH_FOLDER, graphOutputs } from "./graph-data.ts";
import { unknownLayouts } from "./layouts.ts";
import { sealedOutputs } from "./locked-page.ts";
import { notFoundOutput } from "./not-found.ts";
import { noteOutputs } from "./notes.ts";
import { textOutput, type Output } from "./output.ts";
import { staticOutputs } from "./own-files.ts";
import { pluginOutputs } from "./plugin-outputs.ts";
import { recentOutput } from "./recent.ts";
import { redirectOutputs } from "./redirects.ts";
import { SEARCH_FOLDER, searchOutputs } from "./search.ts";
import { tagOutputs } from "./tags.ts";
import { taxonomyOutputs } from "./taxonomies.ts";
import { ThemeAssets } from "./theme-assets.ts";
import { TREE_FOLDER, treeOutputs } from "./tree-data.ts";
import type { Templates } from "../render/templates.ts";

/** Every output of a site. Folders of data are only worked out when something in them is asked for. */
export class Plan {
  private readonly outputs: Output[];
  private readonly deferred: Map<string, Output[] | (() => Output[])>;

  constructor(outputs: Output[], deferred: [folder: string, list: () => Output[]][]) {
    this.outputs = outputs;
    this.deferred = new Map(deferred);
  }

  all(): Output[] {
    return this.outputs.concat(...[...this.deferred.keys()].map((folder) => this.inFolder(folder)));
  }

  pageCount(): number {
    return this.outputs.filter(({ isPage }) => isPage).length;
  }

  find(path: string): Output | undefined {
    const folder = [...this.deferred.keys()].find((prefix) => path.startsWith(prefix));
    return (folder === undefined ? this.outputs : this.inFolder(folder)).find((output) => output.path === path);
  }

  private inFolder(folder: string): Output[] {
    let outputs = this.deferred.get(folder)!;
    if (typeof outputs === "function") this.deferred.set(folder, (outputs = outputs()));
    return outputs;
  }
}

/** Where two outputs want one path, the earlier has it. */
export async function planSite(input: SiteInput): Promise<{ plan: Plan; templates: Templates }> {
  const { loaded, graph, diagnostics } = input;
  const { baseUrl, panels } = loaded.config;
  const assets = new ThemeAssets();
  const statics = staticOutputs(input.own, graph.urls, diagnostics);
  const { site, wordsOutput } = createSite(input, assets);
  const features = new Set(allContent(graph).flatMap(({ note }) => note.body.features));
  const outputs = [
    assets.outputs(features),
    input.look.outputs,
    wordsOutput,
    textOutput(".nojekyll", () => ""),
    statics,
    attachmentOutputs(site),
    sealedOutputs(site),
    await pluginOutputs(site, input.plugins, diagnostics),
    baseUrl === undefined ? [] : discoveryOutputs(site, baseUrl),
    graph.recentUrl === undefined ? [] : recentOutput(site, graph.recentUrl),
    noteOutputs(site),
    tagOutputs(site),
    collectionOutputs(site),
    taxonomyOutputs(site),
    dataPageOutputs(site),
    redirectOutputs(site),
    notFoundOutput(site, assets),
  ].flat();
  for (const problem of unknownLayouts(graph, loaded, site.templates)) diagnostics.push(problem);
  const deferred: [string, () => Output[]][] = [
    [SEARCH_FOLDER, () => (panels.search ? searchOutputs(site) : [])],
    [TREE_FOLDER, () => (panels.tree ? treeOutputs(site) : [])],
    [GRAPH_FOLDER, () => (panels.graph ? graphOutputs(site) : [])],
  ];
  return { plan: new Plan(outputs, deferred), templates: site.templates };
}
