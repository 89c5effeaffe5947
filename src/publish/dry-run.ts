import type { Session } from "../build/session.ts";
import { UserError, type Diagnostic } from "../common/diagnostic.ts";

interface RenderedPage {
  /** The path in the site. */
  path: string;
  html: string;
}

/** Renders each page for `onPage` and writes none. Returns the problems that only rendering finds. */
export async function renderPages(
  session: Session,
  onPage: (page: RenderedPage, done: number, total: number) => void,
): Promise<Diagnostic[]> {
  const problems: Diagnostic[] = [];
  const pages = session.plan.htmlPaths();
  for (const [index, path] of pages.entries()) {
    try {
      const { content: html, diagnostics } = await session.run(() => session.plan.render(path));
      if (typeof html === "string") onPage({ path, html }, index + 1, pages.length);
      for (const diagnostic of diagnostics) problems.push(diagnostic);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(...error.diagnostics);
    }
  }
  return problems;
}
