import { FEATURES, THEME_STYLES } from "coldframe:features";
import { load } from "./load.ts";
import { element, siteUrl } from "./site.ts";

/** The stylesheets that are still loading. */
const loads = new WeakMap<Element, Promise<unknown>>();

/** Runs the script of each feature that this content uses, once its styles are there. */
export function mountFeatures(root: ParentNode): void {
  const styled = loadFeatureStyles(root);
  for (const { selector, script } of FEATURES) {
    if (script && root.querySelector(selector))
      load(
        () => Promise.all([script(), styled]),
        ([{ mount }]) => mount(root),
      );
  }
}

/**
 * A page links the stylesheets that its own content needs. This adds those for content that arrives later. They go
 * where the build would have put them: after the theme's, in the order of the features, and before the vault's.
 */
export function loadFeatureStyles(root: ParentNode): Promise<unknown> {
  const links = [...document.querySelectorAll<HTMLLinkElement>("link[rel=stylesheet]")];
  const linkTo = (path: string): Element | undefined => links.findLast(({ href }) => href === siteUrl(path));
  const pending: unknown[] = [];
  let previous = linkTo(THEME_STYLES);
  for (const { selector, styles } of FEATURES) {
    // A template that leaves out the theme's styles gets no feature's styles either.
    if (!styles || !previous) continue;
    let link = linkTo(styles);
    if (!link && root.querySelector(selector)) {
      const added = element("link", { rel: "stylesheet", href: siteUrl(styles) });
      loads.set(added, new Promise((settle) => (added.onload = added.onerror = settle)));
      previous.after((link = added));
    }
    if (link) pending.push(loads.get((previous = link)));
  }
  return Promise.all(pending);
}
