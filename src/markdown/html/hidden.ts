import { VOID } from "./elements.ts";

const MAY_HIDE = /hidden|none|collapse/i;
const ATTRIBUTE = /([^\s"'=<>/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;
const HIDING_STYLE = /(?:^|;)\s*(?:display\s*:\s*none|(?:content-)?visibility\s*:\s*(?:hidden|collapse))(?![\w-])/i;

/** Whether an attribute keeps its element from being shown. In SVG, `display` and `visibility` are attributes too. */
export function hidesElement(name: string, value: string): boolean {
  if (name === "style") return HIDING_STYLE.test(value.replace(/\/\*[^]*?(?:\*\/|$)/g, ""));
  return name === "hidden" || ((name === "display" || name === "visibility") && HIDING_STYLE.test(`${name}:${value}`));
}

/** Follows a run of tags, to tell whether the text between them is hidden from the reader. */
export class HiddenElements {
  /** The name of the outermost hidden element, and how many elements of that name are open. */
  private name = "";
  private depth = 0;

  get isInside(): boolean {
    return this.depth > 0;
  }

  /** `name` is in lower case, and `attributes` is the rest of the tag. */
  open(name: string, attributes: string): void {
    if (this.depth > 0) {
      if (name === this.name) this.depth++;
    } else if (name === "template" || (MAY_HIDE.test(attributes) && !VOID.has(name) && hasHiding(attributes))) {
      this.name = name;
      this.depth = 1;
    }
  }

  close(name: string): void {
    if (this.depth > 0 && name === this.name) this.depth--;
  }
}

function hasHiding(attributes: string): boolean {
  for (const [, name, double, single, bare] of attributes.matchAll(ATTRIBUTE)) {
    if (hidesElement(name!.toLowerCase(), double ?? single ?? bare ?? "")) return true;
  }
  return false;
}
