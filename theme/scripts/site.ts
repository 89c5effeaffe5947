declare global {
  /** The paths of separate bundles, from the site's root. A feature's library is under the feature's name. */
  const SEARCH_WORKER: string;
  const LIBRARIES: Record<string, string>;
  interface Window {
    coldframeWords?: Record<string, string>;
  }
}

/** The absolute URL of a percent-encoded path from the site's root. Scripts lie one folder below that. */
export function siteUrl(pathFromRoot: string): string {
  return new URL(`../${pathFromRoot}`, import.meta.url).href;
}

export function word(key: string, values: Record<string, string | number> = {}): string {
  return (window.coldframeWords?.[key] ?? key).replace(/\{(\w+)\}/g, (_, name: string) => String(values[name]));
}

/** Strings among the children stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.append(...children);
  return created;
}

/** A data file of the site. Its name has no hash, so the browser must ask whether it has changed. */
export async function fetchData<Data>(pathFromRoot: string): Promise<Data> {
  const response = await fetch(siteUrl(pathFromRoot), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${pathFromRoot}: ${response.status}`);
  return (await response.json()) as Data;
}

/** Says that something could not be loaded, with a button that removes the notice and tries again. */
export function failureNotice(retry: () => void): HTMLElement {
  const button = element("button", { type: "button" }, word("retry"));
  const notice = element("p", { class: "load-failure", role: "alert" }, word("loadFailed"), " ", button);
  button.onclick = () => {
    notice.remove();
    retry();
  };
  return notice;
}

/** A reader may have switched storage off. Settings then last only for this page. */
export function tryStorage<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
