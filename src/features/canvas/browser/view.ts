import { Camera, type Point } from "../../../../theme/scripts/pan-zoom/camera.ts";

/** Below this scale a card's text is too small to read. */
const READABLE = 0.6;
/** Below this scale, a note's card shows its title in large type. */
const FAR = 0.3;
const INSET = 16;

/** The part of one canvas that shows in its box. */
export class CanvasView {
  readonly wrapper: HTMLElement;
  readonly viewport: HTMLElement;
  readonly camera: Camera;
  readonly #board: HTMLElement;

  constructor(viewport: HTMLElement, camera = new Camera()) {
    this.wrapper = viewport.parentElement!;
    this.viewport = viewport;
    this.camera = camera;
    this.#board = viewport.firstElementChild as HTMLElement;
  }

  get isReadable(): boolean {
    return this.camera.scale >= READABLE;
  }

  /** With `glide` the board moves there smoothly, unless the reader prefers less motion. */
  draw(glide = false): void {
    const { camera, viewport } = this;
    const { offsetWidth: width, offsetHeight: height } = this.#board;
    if (!viewport.clientWidth) return;
    camera.width = viewport.clientWidth;
    camera.height = viewport.clientHeight;
    if (camera.follows) Object.assign(camera, { x: width / 2, y: height / 2, scale: this.#scaleFor(width, height) });
    // The board cannot be pushed out of sight.
    camera.x = clamp(camera.x, 0, width);
    camera.y = clamp(camera.y, 0, height);
    const { x, y } = camera.toScreen({ x: 0, y: 0 });
    this.#board.classList.toggle("is-gliding", glide);
    this.#board.classList.toggle("is-far", camera.scale < FAR);
    this.#board.style.transform = `translate(${x}px, ${y}px) scale(${camera.scale})`;
  }

  fit(): void {
    this.camera.follows = true;
    this.draw(true);
  }

  zoom(factor: number): void {
    this.camera.zoom(factor);
    this.draw(true);
  }

  zoomTo(part: Element): void {
    const { x, y, width, height } = this.#boxOf(part);
    this.camera.scale = this.#scaleFor(width + 2 * INSET, height + 2 * INSET);
    this.camera.centre({ x: x + width / 2, y: y + height / 2 });
    this.draw(true);
  }

  /** Pans and zooms as little as possible to show this element at a readable size. */
  reveal(part: Element): void {
    const { camera } = this;
    const { x, y, width, height } = this.#boxOf(part);
    if (!this.isReadable) {
      camera.scale = Math.max(READABLE, this.#scaleFor(width + 2 * INSET, height + 2 * INSET));
      camera.centre({ x: x + width / 2, y: y + height / 2 });
    }
    const start = camera.toScreen({ x, y });
    const end = camera.toScreen({ x: x + width, y: y + height });
    const shift = (from: number, to: number, room: number): number =>
      Math.max(INSET - from, Math.min(0, room - INSET - to));
    camera.pan(shift(start.x, end.x, camera.width), shift(start.y, end.y, camera.height));
    this.draw();
  }

  /** Scrolls as a page does, up to the board's edges. False if there is nothing more to see that way. */
  scroll(right: number, down: number): boolean {
    const { camera } = this;
    const start = camera.toScreen({ x: 0, y: 0 });
    const end = camera.toScreen({ x: this.#board.offsetWidth, y: this.#board.offsetHeight });
    const x = clamp(right, Math.min(0, start.x), Math.max(0, end.x - camera.width));
    const y = clamp(down, Math.min(0, start.y), Math.max(0, end.y - camera.height));
    if (Math.abs(Math.abs(right) > Math.abs(down) ? x : y) < 0.5) return false;
    camera.pan(-x, -y);
    this.draw();
    return true;
  }

  pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.viewport.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  #scaleFor(width: number, height: number): number {
    return Math.min(1, this.camera.width / width, this.camera.height / height);
  }

  /** The element's box in board coordinates, correct even during an animation. */
  #boxOf(part: Element): DOMRect {
    const board = this.#board.getBoundingClientRect();
    const scale = board.width / this.#board.offsetWidth;
    const { x, y, width, height } = part.getBoundingClientRect();
    return new DOMRect((x - board.x) / scale, (y - board.y) / scale, width / scale, height / scale);
  }
}

/** The card that holds an element. */
export function cardOf(target: EventTarget | null): HTMLElement | null {
  return (target as Element).closest(".canvas-node-content");
}

export function isLong(card: Element): boolean {
  return card.scrollHeight > card.clientHeight + 1;
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
