import { failureNotice } from "./site.ts";

/** Imports a module and uses it. A failure is shown in `host`, or else at the bottom of the window. */
export function load<Module>(importModule: () => Promise<Module>, use: (module: Module) => void, host?: Element): void {
  importModule().then(use, () => {
    // A browser remembers a failed import for as long as the page is open.
    const notice = failureNotice(() => location.reload());
    if (!host) document.querySelector("body > .load-failure")?.remove();
    (host ?? document.body).append(notice);
  });
}
