import { bucketFile, LAYOUT_FILE } from "../../../src/outputs/graph/format.ts";
import type { Bucket, GraphData, Layout } from "../../../src/outputs/graph/format.ts";
import { failureNotice, word } from "../site.ts";
import { createGraph, fetchGraphFile, pageLocation } from "./model.ts";
import { GraphView } from "./view.ts";

/** The small graph beside a note. */
export function mountLocalGraph(host: HTMLElement): void {
  const view = new GraphView(host, word("graphOf"), true);
  let shown = "";
  let requests = 0;

  async function refresh(): Promise<void> {
    const location = pageLocation();
    if (!location || !host.isConnected) return;
    const request = ++requests;
    const data = await fetchNeighbourhood(location.slot, location.url).catch(() => undefined);
    if (request !== requests) return;
    host.querySelector(".load-failure")?.remove();
    view.canvas.hidden = !data;
    if (!data) return host.append(failureNotice(refresh));
    // Most saves in the preview leave the graph as it is, and then it should not move.
    const fetched = JSON.stringify(data);
    if (fetched !== shown) view.show(createGraph(data, location.url));
    shown = fetched;
  }

  document.addEventListener("coldframe:update", refresh);
  document.addEventListener("coldframe:rebuild", refresh);
  void refresh();
}

async function fetchNeighbourhood(slot: number, url: string): Promise<GraphData | undefined> {
  const { buckets } = await fetchGraphFile<Layout>(LAYOUT_FILE);
  const { nodes, neighbourhoods } = await fetchGraphFile<Bucket>(bucketFile(slot % buckets));
  const found = neighbourhoods.find(([[own]]) => nodes[own!]![1] === url);
  return found && { nodes: found[0].map((index) => nodes[index]!), links: found[1] };
}
