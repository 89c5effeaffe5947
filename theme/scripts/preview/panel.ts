import type { PageProblem } from "../../../src/dev/protocol.ts";
import { element } from "../site.ts";

const STYLES = `
  :host { all: initial; font: 14px/1.45 system-ui, sans-serif; color: #f3efe6; }
  details, [role=alert] > div { box-sizing: border-box; border-radius: 10px; background: #2b2823; box-shadow: 0 6px 28px #0006; }
  details { position: fixed; z-index: 1000; right: 12px; bottom: 12px; max-width: min(30rem, 100vw - 24px); }
  summary { padding: 7px 14px; color: #ffd479; font-weight: 600; cursor: pointer; }
  ul { max-height: 50vh; overflow: auto; margin: 0; padding: 0 14px 6px; list-style: none; overflow-wrap: anywhere; }
  li { margin-block: 8px; }
  a, b { display: block; color: #9fdcbd; font: 13px ui-monospace, monospace; }
  [role=alert] { position: fixed; z-index: 1001; inset: 0; display: grid; place-items: center; background: #0008; }
  [role=alert] > div { width: min(40rem, 100vw - 24px); padding: 8px 10px; border-top: 4px solid #ff8f87; }
  h2, p { margin: 12px 14px; font-size: 17px; }
  p { color: #bdb8ad; font-size: 13px; }
  button { margin: 0 14px 12px; font: inherit; }
  @media print { :host { display: none; } }`;

const host = document.createElement("coldframe-problems");
const root = host.attachShadow({ mode: "open" });
let shown = "[]";

/** Errors cover the page, which shows the last good site. Warnings wait in a corner. */
export function showProblems(problems: PageProblem[]): void {
  if (shown === (shown = JSON.stringify(problems))) return;
  if (problems.length === 0) return host.remove();
  const errors = problems.filter(({ severity }) => severity === "error");
  const wasOpen = root.querySelector("details")?.open ?? false;
  root.replaceChildren(element("style", {}, STYLES), errors.length > 0 ? overlay(errors) : panel(problems, wasOpen));
  // Placed outside the body, which live updates rewrite.
  document.documentElement.append(host);
}

function overlay(errors: PageProblem[]): HTMLElement {
  const hide = element("button", { type: "button" }, "Hide");
  const hint = element("p", {}, "This is the last version that worked. The page updates once the fault is mended.");
  const box = element(
    "div",
    { role: "alert" },
    element("div", {}, element("h2", {}, "The site cannot be built"), list(errors), hint, hide),
  );
  hide.onclick = () => box.replaceWith(panel(errors, false));
  return box;
}

function panel(problems: PageProblem[], open: boolean): HTMLElement {
  const summary = element(
    "summary",
    {},
    `${problems.length} ${problems.length === 1 ? "problem" : "problems"} on this page`,
  );
  return element("details", open ? { open: "" } : {}, summary, list(problems));
}

function list(problems: PageProblem[]): HTMLElement {
  const items = problems.map(({ place = "", link, message }) =>
    element(
      "li",
      {},
      link ? element("a", { href: link, title: "Open in Obsidian" }, place) : element("b", {}, place),
      message,
    ),
  );
  return element("ul", {}, ...items);
}
