import { ARROWS, ZOOM_STEP } from "../../../../theme/scripts/pan-zoom/input.ts";
import { cardOf, isLong, type CanvasView } from "./view.ts";

const PAN_STEP = 80;

/** Handles the keyboard, and scrolls the focused element into view. */
export function watchKeys(view: CanvasView, signal: AbortSignal): void {
  const { wrapper, viewport } = view;
  wrapper.addEventListener("keydown", (event) => handleKey(view, event) && event.preventDefault(), { signal });
  viewport.addEventListener(
    "focusin",
    (event) => {
      const target = event.target as Element;
      const card = cardOf(target);
      if (!card || !target.matches(":focus-visible")) return;
      view.reveal(card);
      // A link may lie far down in its card, and the canvas partly outside the window.
      target.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
      view.reveal(target);
    },
    { signal },
  );
}

/** Returns whether the key was handled. */
function handleKey(view: CanvasView, event: KeyboardEvent): boolean {
  const { key, code, shiftKey } = event;
  const target = event.target as Element;
  if (event.ctrlKey || event.metaKey || event.altKey || target.closest("input, select, textarea, audio, video"))
    return false;
  const card = cardOf(target);
  const arrow = ARROWS[key];
  if (arrow) {
    const [right, down] = arrow;
    const scrollsItself = down ? card && isLong(card) : card && target.scrollWidth > target.clientWidth + 1;
    return !scrollsItself && view.scroll(right * PAN_STEP, down * PAN_STEP);
  }
  if (key === "0" || (shiftKey && code === "Digit1" && key !== "1")) view.fit();
  else if (key === "+" || key === "=") view.zoom(ZOOM_STEP);
  else if (key === "-") view.zoom(1 / ZOOM_STEP);
  else if (card && shiftKey && code === "Digit2") view.zoomTo(card);
  else if (card && key === "Escape") view.viewport.focus({ preventScroll: true });
  else return false;
  return true;
}
