import { defaultTreeAdapter as tree, html as spec, type DefaultTreeAdapterTypes as Dom, type Token } from "parse5";
import { unescapeHtml } from "../../common/html.ts";

/** Elements whose tags a parser takes as they come, so long as they nest properly. */
const INLINE = new Set("a b br button code del em font i img kbd mark s small span strong sub sup u".split(" "));
const TEXT_BLOCK = /^(?:p|h[1-6])$/;
const CONTAINER = /^(?:blockquote|center|div|li|ol|ul)$/;
const MAX_DEPTH = 20;

/* eslint-disable no-control-regex -- a parser rewrites zeros and carriage returns, and \x03 starts a marker */
const NEEDS_PARSER = /[\0\r]|&(?!(?:amp|lt|gt|quot);)/;
const TAG = /<(\/?)([a-z][a-z\d]*)((?: [a-z\x03][a-z\d-]*(?:="[^"]*"|=[\w-]+)?)*)>/y;
const ATTRIBUTE = / ([^ =]+)(?:="([^"]*)"|=([\w-]+))?/g;
/* eslint-enable no-control-regex */

/**
 * The tree that a browser makes of simple HTML which needs no mending, or undefined for any other HTML. It is several
 * times as fast as the full parser. What is safe is decided later, in the same way for the trees of both.
 */
export function parseWellFormed(html: string): Dom.DocumentFragment | undefined {
  if (NEEDS_PARSER.test(html)) return undefined;
  const root = tree.createDocumentFragment();
  const open: Dom.Element[] = [];
  for (let at = 0; at < html.length;) {
    const parent = open.at(-1) ?? root;
    const next = html.indexOf("<", at);
    const textEnd = next === -1 ? html.length : next;
    if (textEnd > at) tree.insertText(parent, unescapeHtml(html.slice(at, textEnd)));
    if (next === -1) break;

    TAG.lastIndex = next;
    const tag = TAG.exec(html);
    if (!tag) return undefined;
    at = TAG.lastIndex;
    const name = tag[2]!;
    if (tag[1]) {
      if (tag[3] || open.pop()?.tagName !== name) return undefined;
    } else {
      if (!staysInside(name, open)) return undefined;
      const element = tree.createElement(name, spec.NS.HTML, readAttributes(tag[3]!));
      tree.appendChild(parent, element);
      if (name !== "br" && name !== "img") open.push(element);
    }
  }
  return open.length === 0 ? root : undefined;
}

/** Whether this start tag surely closes none of the open elements. */
function staysInside(name: string, open: Dom.Element[]): boolean {
  if (open.length === MAX_DEPTH) return false;
  if (INLINE.has(name)) return !open.some(({ tagName }) => tagName === name);
  const parent = open.at(-1)?.tagName;
  if (name === "li") return parent === "ul" || parent === "ol";
  return (TEXT_BLOCK.test(name) || CONTAINER.test(name)) && (parent === undefined || CONTAINER.test(parent));
}

/** Of two attributes with one name, the first counts. */
function readAttributes(source: string): Token.Attribute[] {
  const attributes = new Map<string, Token.Attribute>();
  ATTRIBUTE.lastIndex = 0;
  for (let match = ATTRIBUTE.exec(source); match; match = ATTRIBUTE.exec(source)) {
    const name = match[1]!;
    if (!attributes.has(name)) attributes.set(name, { name, value: unescapeHtml(match[2] ?? match[3] ?? "") });
  }
  return [...attributes.values()];
}
