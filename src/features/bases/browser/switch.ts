// A live update may give an element another job, so none has a listener of its own.
document.addEventListener("click", ({ target }) => {
  const button = target instanceof Element ? target.closest(".bases-tabs > button") : null;
  if (button) showView(button);
});

/** Lets readers switch the views of a base. */
export function mount(root: ParentNode): void {
  for (const tabs of root.querySelectorAll(".bases-tabs")) syncViews(tabs);
}

function showView(button: Element): void {
  const tabs = button.parentElement!;
  select(tabs, [...tabs.children].indexOf(button));
}

/** A live update keeps the open view, but resets the buttons. */
function syncViews(tabs: Element): void {
  select(
    tabs,
    Math.max(
      0,
      panelsOf(tabs).findIndex(({ open }) => open),
    ),
  );
}

function select(tabs: Element, chosen: number): void {
  panelsOf(tabs).forEach((panel, index) => {
    panel.open = index === chosen;
    tabs.children[index]?.setAttribute("aria-pressed", String(index === chosen));
  });
}

function panelsOf(tabs: Element): HTMLDetailsElement[] {
  return [...tabs.parentElement!.querySelectorAll<HTMLDetailsElement>(":scope > .bases-panel")];
}
