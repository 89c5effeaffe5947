import { zoomButtons } from "../../../../theme/scripts/pan-zoom/buttons.ts";
import { element, word } from "../../../../theme/scripts/site.ts";
import { watchKeys } from "./keys.ts";
import { watchPointer } from "./pointer.ts";
import { CanvasView, cardOf, isLong } from "./view.ts";

const VIEWPORT = ".canvas-wrapper > .canvas-viewport:has(> .canvas)";

/** Keyed by the wrapper, since a live update may replace the elements inside it. */
const mounted = new Map<Element, { view: CanvasView; stop: AbortController }>();
// A live update may turn a canvas's elements into something else.
document.addEventListener("coldframe:update", forgetRemoved);

/** Adds pan and zoom. Run again after a live update, it keeps each canvas where the reader left it. */
export function mount(root: ParentNode): void {
  forgetRemoved();
  for (const viewport of root.querySelectorAll<HTMLElement>(VIEWPORT)) {
    const earlier = mounted.get(viewport.parentElement!);
    earlier?.stop.abort();
    const view = new CanvasView(viewport, earlier?.view.camera);
    const stop = new AbortController();
    mounted.set(view.wrapper, { view, stop });
    mountView(view, stop.signal);
  }
}

function forgetRemoved(): void {
  for (const [wrapper, { stop }] of mounted) {
    if (wrapper.isConnected && wrapper.matches(".canvas-wrapper")) continue;
    stop.abort();
    mounted.delete(wrapper);
  }
}

function mountView(view: CanvasView, signal: AbortSignal): void {
  const { wrapper, viewport } = view;
  wrapper.classList.add("is-mounted");
  viewport.scrollTo(0, 0);
  const resizes = new ResizeObserver(() => view.draw());
  resizes.observe(viewport);
  signal.addEventListener("abort", () => resizes.disconnect());
  view.draw();

  for (const card of viewport.querySelectorAll(".canvas-node-content:empty")) card.removeAttribute("tabindex");
  for (const image of viewport.querySelectorAll<HTMLImageElement>(".canvas-group-background.mod-repeat img"))
    tile(image);
  // A canvas in a card is a fitted picture, which moves with the canvas around it.
  if (wrapper.closest(".canvas-node")) return viewport.removeAttribute("tabindex");

  viewport.setAttribute("role", "group");
  viewport.setAttribute("aria-label", word("canvas"));
  wrapper.querySelector(":scope > .canvas-controls")?.remove();
  // The controls are a `span`: a live update matches elements by tag, and would mistake a `div` for the viewport.
  wrapper.prepend(element("span", { class: "canvas-controls" }, ...zoomButtons(view)));
  // The stylesheet must know whether a finger scrolls the chosen card or moves the board.
  const markLong = ({ target }: Event): void => {
    const card = cardOf(target);
    card?.classList.toggle("is-long", isLong(card));
  };
  viewport.addEventListener("focusin", markLong, { signal });
  watchPointer(view, signal);
  watchKeys(view, signal);
}

/** Repeats a background picture. An `img` cannot repeat, and the picture's address is known only in the page. */
function tile(image: HTMLImageElement): void {
  image.closest<HTMLElement>(".canvas-group-background")!.style.backgroundImage = `url(${JSON.stringify(image.src)})`;
  image.style.display = "none";
}
