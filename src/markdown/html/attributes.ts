import { html as spec, type DefaultTreeAdapterTypes as Dom } from "parse5";
import { attributes, escapeHtml } from "../../common/html.ts";
import { countNewlines } from "../../common/text.ts";
import { completeScheme, isExternalUrl, isSafeUrl } from "../../common/urls.ts";
import { lineOf, type NoteEnv } from "../env.ts";
import { linkFromUrl } from "../link-syntax.ts";
import { ATTRIBUTE_MARKER, removeControlCharacters } from "../slots.ts";

const URL_ATTRIBUTES = new Set(["href", "xlink:href", "src", "srcset", "poster", "data", "background"]);
const ACTIVE_ATTRIBUTE = /^(?:on|form|srcdoc$|action$|ping$|is$|autofocus$)/;
/** Ids that the theme and footnotes use. */
const RESERVED_ID = /^(?:cf_|fn:|fnref:)/;
const URL_IN_SOURCE = /(?:href|src|srcset|poster|data)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;

/** Writes the attributes of a note's elements: without those that run code, and with holes for ids and vault links. */
export class AttributeWriter {
  private readonly env: NoteEnv;
  private lines: Map<string, number> | undefined;

  constructor(env: NoteEnv) {
    this.env = env;
  }

  write(element: Dom.Element): string {
    const values = new Map(
      element.attrs.map(({ prefix, name, value }) => [
        prefix ? `${prefix}:${name}` : name,
        removeControlCharacters(value),
      ]),
    );
    const isAnchor = element.tagName === "a" && element.namespaceURI === spec.NS.HTML;
    const href = isAnchor ? values.get("href")?.trim() : undefined;
    if (isAnchor && values.has("name") && !values.has("id")) values.set("id", values.get("name")!);
    if (href !== undefined && !isExternalUrl(href) && isSafeUrl(href)) return this.writeVaultLink(href, values);
    if (href !== undefined && isSafeUrl(href) && !values.has("class")) values.set("class", "external-link");

    let html = "";
    for (const [name, value] of values) html += this.writeOne(element, name, value);
    return html;
  }

  private writeVaultLink(href: string, values: Map<string, string>): string {
    const kept = attributes({ title: values.get("title"), style: values.get("style"), target: values.get("target") });
    const link = linkFromUrl(href, this.lineOfUrl(href));
    const download = values.has("download") ? " download" : "";
    const hidden = values.has("hidden") ? " hidden" : "";
    const classes = values.get("class");
    return this.env.slots.inTag({
      kind: "link",
      link,
      label: [],
      attributes: kept + download + hidden,
      ...(classes && { classes }),
    });
  }

  private writeOne(element: Dom.Element, name: string, value: string): string {
    const { env } = this;
    if (name.startsWith(ATTRIBUTE_MARKER)) return /^.\d+$/.test(name) ? ` ${name}=""` : "";
    if (!/^[a-z][\w:.-]*$/i.test(name) || (!env.trustsHtml && ACTIVE_ATTRIBUTE.test(name))) return "";
    if (name === "id") {
      if (!value || env.ids.has(value) || RESERVED_ID.test(value)) return "";
      env.ids.add(value);
      return env.slots.inTag({ kind: "id", id: value, authored: true });
    }
    if (URL_ATTRIBUTES.has(name)) {
      const url = name === "srcset" ? value.trim().replace(/[\s,].*/s, "") : value.trim();
      const isPicture = element.tagName === "img" && /^data:image\//i.test(url);
      if (!url || (!isSafeUrl(url) && !isPicture && !env.trustsHtml)) return "";
      const withinSvg = element.namespaceURI === spec.NS.SVG && url.startsWith("#");
      if (!isExternalUrl(url) && !withinSvg) {
        return env.slots.inTag({ kind: "url", attribute: name, link: linkFromUrl(url, this.lineOfUrl(url)) });
      }
    }
    return ` ${name}="${escapeHtml(URL_ATTRIBUTES.has(name) ? completeScheme(value) : value)}"`;
  }

  private lineOfUrl(url: string): number {
    const { rawHtml } = this.env;
    if (!this.lines) {
      this.lines = new Map();
      for (const token of rawHtml) {
        let [line, counted] = [token.map?.[0] ?? 0, 0];
        for (const match of token.content.matchAll(URL_IN_SOURCE)) {
          line += countNewlines(token.content.slice(counted, match.index));
          counted = match.index;
          const typed = (match[1] ?? match[2] ?? match[3]!).trim();
          if (!this.lines.has(typed)) this.lines.set(typed, this.env.fileLine(line));
        }
      }
    }
    return this.lines.get(url) ?? lineOf(rawHtml[0]!, this.env);
  }
}
