import { forgetParts } from "./data.ts";
import { drawFolder, fetchShown } from "./folder.ts";
import { reveal, saveState, state } from "./state.ts";

const CONTROLS = "a, button";

export function mountTree(host: HTMLElement): void {
  let revealed: string | undefined;
  let latest: Promise<HTMLElement> | undefined;

  async function draw(): Promise<void> {
    const location = document.querySelector("main")?.dataset.tree ?? "";
    const hasMoved = location !== revealed;
    if (hasMoved) reveal((revealed = location));
    // Fetches all open folders at once, and not level by level. A folder reports its own failure when it is drawn.
    for (const [id, shown] of Object.entries(state.open)) fetchShown(id, shown).catch(() => undefined);
    const drawing = (latest = drawFolder("root", "root"));
    const list = await drawing;
    if (drawing !== latest || host.firstElementChild?.isEqualNode(list)) return;

    const focused = [...host.querySelectorAll(CONTROLS)].indexOf(document.activeElement!);
    host.replaceChildren(list);
    host.querySelectorAll<HTMLElement>(CONTROLS)[focused]?.focus({ preventScroll: true });
    host.scrollTop = state.scroll;
    if (hasMoved) scrollToCurrent(host);
    saveState();
  }

  function noteScroll(): void {
    // A drawer that closes has no scroll position.
    if (host.clientHeight > 0 && host.firstChild) state.scroll = host.scrollTop;
  }

  host.addEventListener("scroll", noteScroll);
  addEventListener("pagehide", () => {
    // The last scroll event comes with the next frame, which may be too late.
    noteScroll();
    saveState();
  });
  document.addEventListener("coldframe:update", () => void draw());
  document.addEventListener("coldframe:rebuild", () => {
    forgetParts();
    void draw();
  });
  void draw();
}

/** `scrollIntoView` would move the page too. */
function scrollToCurrent(host: HTMLElement): void {
  const row = host.querySelector("[aria-current]")?.getBoundingClientRect();
  const view = host.getBoundingClientRect();
  if (row && (row.top < view.top || row.bottom > view.bottom)) host.scrollTop += row.top - view.top - view.height / 3;
}
