import type { Point } from "../pan-zoom/camera.ts";
import { CLICK_SLACK, distance, pixelsPerStep } from "../pan-zoom/input.ts";
import type { InputTarget } from "./input-target.ts";
import type { GraphNode } from "./model.ts";

/** Makes even the smallest dot a target 24 pixels across. */
const REACH = 11;

/** Hovering, clicking, dragging, pinching and the wheel. */
export function watchPointer(view: InputTarget, inPage: boolean): void {
  const { canvas, camera } = view;
  const pointers = new Map<number, Point>();
  let held: GraphNode | undefined;
  let hasMoved = false;
  const pointOf = (event: MouseEvent): Point => ({ x: event.offsetX, y: event.offsetY });

  canvas.onpointerdown = (event) => {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event));
    hasMoved = pointers.size > 1;
    held = hasMoved ? undefined : view.nodeAt(pointOf(event), REACH);
    view.highlight(held);
  };

  canvas.onpointermove = (event) => {
    const point = pointOf(event);
    const last = pointers.get(event.pointerId);
    if (!last) {
      view.highlight(view.nodeAt(point, REACH));
      canvas.style.cursor = view.active ? "pointer" : "";
      return;
    }
    hasMoved ||= distance(point, last) > CLICK_SLACK;
    if (!hasMoved) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(event.pointerId, point);
    if (held) view.drag(held, point);
    else if (other) view.zoom(distance(point, other) / distance(last, other) || 1, other);
    else camera.pan(point.x - last.x, point.y - last.y);
    view.redraw();
  };

  canvas.onpointerup = (event) => {
    if (!pointers.delete(event.pointerId) || hasMoved) return;
    if (held) return view.open(held, event.ctrlKey || event.metaKey || event.button === 1);
    if (inPage) return;
    // A click on the background pans too, for readers who cannot drag.
    camera.centre(camera.fromScreen(pointOf(event)));
    view.redraw();
  };
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointerleave = () => view.highlight(undefined);

  canvas.addEventListener(
    "wheel",
    (event) => {
      // A pinch on a trackpad arrives as a wheel with Ctrl.
      if (inPage && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const pixels = event.deltaY * pixelsPerStep(event) * (event.ctrlKey ? 4 : 1);
      view.zoom(2 ** (-Math.max(-150, Math.min(150, pixels)) / 300), pointOf(event));
    },
    { passive: false },
  );
}
