import type { Point } from "../../../../theme/scripts/pan-zoom/camera.ts";
import { CLICK_SLACK, distance, pixelsPerStep } from "../../../../theme/scripts/pan-zoom/input.ts";
import { cardOf, isLong, type CanvasView } from "./view.ts";

const CONTROL = "a, button, summary, input, select, textarea, label, audio, video, .is-enlargeable";

/** Dragging, pinching, clicking and the wheel. */
export function watchPointer(view: CanvasView, signal: AbortSignal): void {
  const { viewport, camera } = view;
  const pointers = new Map<number, Point>();
  let hasMoved = false;
  let before = { ...camera };
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    act: (event: HTMLElementEventMap[Name]) => void,
  ): void => viewport.addEventListener(name, act, { signal, capture: true, passive: false });

  on("pointerdown", (event) => {
    if (event.isPrimary) {
      pointers.clear();
      before = { ...camera };
    }
    hasMoved = pointers.size > 0;
    // In the chosen card, a mouse selects text and drags the scrollbar.
    const selects =
      event.pointerType === "mouse" && event.button === 0 && cardOf(event.target)?.matches(":focus-within");
    if (event.button > 1 || (selects && view.isReadable) || (event.target as Element).closest("audio, video")) return;
    pointers.set(event.pointerId, view.pointOf(event));
  });

  on("pointermove", (event) => {
    // The button may have been released outside the canvas.
    if (event.buttons === 0) pointers.delete(event.pointerId);
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const point = view.pointOf(event);
    hasMoved ||= distance(point, last) > CLICK_SLACK;
    if (!hasMoved) return;
    viewport.setPointerCapture(event.pointerId);
    // A drag must not focus a card, or the next drag would select the card's text.
    if (event.pointerType === "mouse") viewport.focus({ preventScroll: true });
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(event.pointerId, point);
    camera.pan((point.x - last.x) / pointers.size, (point.y - last.y) / pointers.size);
    if (other) {
      const middle = { x: (point.x + other.x) / 2, y: (point.y + other.y) / 2 };
      camera.zoom(distance(point, other) / Math.max(1, distance(last, other)), middle);
    }
    view.draw();
  });

  on("pointerup", (event) => pointers.delete(event.pointerId));
  // The browser took over the touch to scroll the page, so the movement so far was not a drag.
  on("pointercancel", (event) => {
    if (!pointers.delete(event.pointerId)) return;
    Object.assign(camera, before);
    view.draw();
  });
  for (const name of ["dragstart", "selectstart"] as const)
    on(name, (event) => pointers.size > 0 && event.preventDefault());

  on("click", (event) => {
    // A click from the keyboard has a `detail` of 0.
    if (hasMoved && event.detail > 0) {
      event.preventDefault();
      return event.stopPropagation();
    }
    if ((event.target as Element).closest(CONTROL)) return;
    const card = cardOf(event.target);
    if (card && !view.isReadable) view.zoomTo(card);
    if (card || camera.follows) return;
    // A click on the background pans too, for readers who cannot drag.
    camera.centre(camera.fromScreen(view.pointOf(event)));
    view.draw(true);
  });

  on("wheel", (event) => {
    const unit = pixelsPerStep(event);
    const [right, down] = [event.deltaX * unit, event.deltaY * unit];
    // A pinch on a trackpad arrives as a wheel with Ctrl.
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      camera.zoom(2 ** (-Math.max(-40, Math.min(40, down)) / 100), view.pointOf(event));
      return view.draw();
    }
    // The wheel scrolls the page until the canvas has focus, and again once the board's edge is reached.
    const card = cardOf(event.target);
    if (!view.wrapper.matches(":focus-within") || (card?.matches(":focus-within") && isLong(card))) return;
    if (event.shiftKey ? view.scroll(right || down, 0) : view.scroll(right, down)) event.preventDefault();
  });
}
