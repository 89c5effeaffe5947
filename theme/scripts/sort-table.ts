import { element, word } from "./site.ts";

type Key = number | string | undefined;

const NUMBER = /^-?\d+(?:\.\d+)?$/;
/** The rows of each group in the author's order, to which a third click returns. */
const servedOrder = new WeakMap<HTMLTableSectionElement, HTMLTableRowElement[]>();

// One listener serves the whole document, since a live update may reuse an element for something else.
document.addEventListener("click", ({ target }) => {
  const button = target instanceof Element ? target.closest("button.sort-button") : null;
  if (button) sortByButton(button);
});

/** Lets readers sort tables. It may run again on the same content. */
export function mount(root: ParentNode): void {
  for (const table of root.querySelectorAll<HTMLTableElement>("table.is-sortable")) offerSorting(table);
}

function offerSorting(table: HTMLTableElement): void {
  for (const header of table.tHead?.rows[0]?.cells ?? []) {
    if (header.querySelector(".sort-button")) continue;
    for (const body of table.tBodies) servedOrder.delete(body);
    const button = element("button", { class: "sort-button", type: "button", title: word("sortBy") });
    // A button cannot hold a link.
    if (!header.querySelector("a")) button.append(...header.childNodes);
    header.append(button);
  }
}

function sortByButton(button: Element): void {
  const header = button.closest("th")!;
  const table = header.closest("table")!;
  const before = header.getAttribute("aria-sort");
  const direction = before === null ? "ascending" : before === "ascending" ? "descending" : undefined;
  for (const other of header.parentElement!.children) other.removeAttribute("aria-sort");
  if (direction) header.setAttribute("aria-sort", direction);

  const { compare } = new Intl.Collator(document.documentElement.lang || undefined, { numeric: true });
  const sign = direction === "descending" ? -1 : 1;
  for (const body of table.tBodies) {
    const rows = servedOrder.get(body) ?? [...body.rows].filter((row) => !row.matches(".group-row, .summary-row"));
    servedOrder.set(body, rows);
    const keyed = rows.map((row) => ({ row, key: sortKeyOf(row.cells[header.cellIndex]) }));
    if (direction) keyed.sort((a, b) => compareKeys(a.key, b.key, sign, compare));
    const footer = body.querySelector(":scope > tr:not(.group-row) + .summary-row");
    for (const { row } of keyed) body.insertBefore(row, footer);
  }
}

function sortKeyOf(cell: HTMLTableCellElement | undefined): Key {
  const text = cell?.dataset.sort ?? cell?.textContent?.trim() ?? "";
  // Dataview shows a missing value as a dash.
  if (text === "" || text === "-") return undefined;
  const isNumber = cell?.dataset.sort === undefined ? NUMBER.test(text) : !Number.isNaN(Number(text));
  return isNumber ? Number(text) : text;
}

/** Numbers come before text, and empty cells last in either direction. */
function compareKeys(a: Key, b: Key, sign: number, compareText: (a: string, b: string) => number): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  if (typeof a === "string") return sign * (typeof b === "string" ? compareText(a, b) : 1);
  return sign * (typeof b === "number" ? a - b : -1);
}
