import { offerSorting, sortByButton } from "../sort-table.ts";
import { showView, syncViews } from "../../../src/features/bases/browser/switch.ts";

// A live update may give an element another job, so none has a listener of its own.
document.addEventListener("click", ({ target }) => {
  const button = target instanceof Element ? target.closest("button") : null;
  if (button?.matches(".bases-tabs > *")) showView(button);
  else if (button?.matches(".sort-button")) sortByButton(button);
});

/** Lets readers switch the views of bases and sort tables. It may run again on the same content. */
export function mountViews(root: ParentNode): void {
  for (const tabs of root.querySelectorAll(".bases-tabs")) syncViews(tabs);
  for (const table of root.querySelectorAll<HTMLTableElement>("table.is-sortable")) offerSorting(table);
}
