export function showView(button: Element): void {
  const tabs = button.parentElement!;
  select(tabs, [...tabs.children].indexOf(button));
}

/** A live update keeps the open view, but resets the buttons. */
export function syncViews(tabs: Element): void {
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
