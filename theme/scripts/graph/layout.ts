import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Graph, GraphNode } from "./model.ts";

const SLICE_MS = 10;
/** From this many nodes on, speed counts for more than a fine layout. */
const LARGE = 1000;

/** d3-force, without its own timer: it moves only when it is asked to. */
export class ForceLayout {
  readonly #simulation;
  readonly #isLarge: boolean;

  constructor({ nodes, links }: Graph) {
    this.#isLarge = nodes.length > LARGE;
    // A node without links is only repelled, and would drift far from the rest.
    const pull = ({ neighbours }: GraphNode): number => (neighbours.size > 0 ? 0.06 : 0.14);
    this.#simulation = forceSimulation(nodes)
      .stop()
      .alphaMin(0.01)
      .alphaDecay(this.#isLarge ? 0.045 : 0.025)
      .force("links", forceLink(links).distance(70))
      .force(
        "charge",
        forceManyBody()
          .strength(-260)
          .theta(this.#isLarge ? 1.6 : 0.9),
      )
      .force("x", forceX<GraphNode>().strength(pull))
      .force("y", forceY<GraphNode>().strength(pull));
  }

  get isMoving(): boolean {
    return this.#simulation.alpha() >= this.#simulation.alphaMin();
  }

  /** Runs for a slice of time, or for one step if that is asked for. */
  advance(oneStep: boolean): void {
    const end = performance.now() + SLICE_MS;
    do this.#simulation.tick();
    while (!oneStep && this.isMoving && performance.now() < end);
  }

  /** Lets the others follow a dragged node, where there are few enough to keep up. */
  stir(): void {
    if (!this.#isLarge) this.#simulation.alpha(Math.max(0.1, this.#simulation.alpha()));
  }
}
