import type { Diagnostic } from "../common/diagnostic.ts";
import type { Site } from "./site.ts";

export type Content = string | Uint8Array | { copyOf: string };

/** One file of the site, as plain data: the kind of file that it is, and what that kind needs to be told. */
export interface Output {
  /** From the site's root. */
  path: string;
  kind: string;
  args: unknown;
}

export interface Rendered {
  /** A function finishes work that must wait, such as encoding a picture. It may read nothing of the model. */
  content: Content | (() => Promise<Content>);
  diagnostics?: readonly Diagnostic[];
}

interface OutputKind {
  render(site: Site, args: never): Rendered;
  /** Set for a page that people read, as against a redirect, an asset or data. */
  isPage?: boolean;
  /** Its arguments are its content, so the manifest keeps no copy of them. */
  isLiteral?: boolean;
}

const KINDS = new Map<string, OutputKind>();

/** Returns a function that plans one such file. `render` sees only the site and the arguments, so both are recorded. */
export function defineOutput<Args>(
  kind: string,
  render: (site: Site, args: Args) => Rendered,
  options: Omit<OutputKind, "render"> = {},
): (path: string, args: Args) => Output {
  KINDS.set(kind, { render, ...options });
  return (path, args) => ({ path, kind, args });
}

export async function finishContent({ content }: Rendered): Promise<Content> {
  return typeof content === "function" ? content() : content;
}

export function kindOf({ kind }: Output): OutputKind {
  return KINDS.get(kind)!;
}

/** A file whose content is known when it is planned. */
export const literalOutput = defineOutput<string | Uint8Array>("literal", (_, content) => ({ content }), {
  isLiteral: true,
});
