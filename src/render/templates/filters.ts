import type { Environment } from "nunjucks";
import { parseDate } from "../../vault/properties/dates.ts";
import { plainNumber } from "./numbers.ts";

type Filter = (value: unknown, ...options: unknown[]) => unknown;

const DATE_STYLES = ["short", "medium", "long", "full"];
const LIST_FILTERS = "batch first groupby join last list reject rejectattr select selectattr slice sum".split(" ");
const TEXT_FILTERS = "capitalize lower nl2br string striptags title trim truncate upper urlize wordcount".split(" ");

/** Adds `date`, and fits Nunjucks' own filters to what notes and spreadsheets hold. */
export function adaptFilters(environment: Environment, language: string): void {
  const prepare = (names: string[], convert: (value: unknown, options: unknown[]) => unknown): void => {
    for (const name of names) {
      const filter = environment.getFilter(name) as Filter;
      environment.addFilter(name, function (this: unknown, value: unknown, ...options: unknown[]) {
        return filter.call(this, convert(value, options), ...options);
      });
    }
  };
  // One note lacks a property, and another has a number or a single name in it. Nunjucks would throw for each.
  prepare(LIST_FILTERS, (value) => value ?? []);
  prepare(["join"], (value) => [value ?? []].flat());
  prepare(TEXT_FILTERS, (value) => (typeof value === "object" && value ? value : String(value ?? "")));
  // Nunjucks stops at the first comma, so `1,50` and `1,200` would both be 1.
  prepare(["float"], (value) => (typeof value === "string" ? plainNumber(value, language, false) : value));
  prepare(["int"], (value, options) => {
    // `int(0, 16)` names a base, in which letters are digits.
    const hasBase = options.length > 1 || typeof options[0] === "object";
    return typeof value === "string" && !hasBase ? plainNumber(value, language, true) : value;
  });

  // `dump | safe` is how a value gets into a script, which `</script>` in a title must not end.
  environment.addFilter("dump", (value: unknown, spaces?: number) =>
    JSON.stringify(value, null, spaces)?.replaceAll("<", "\\u003c"),
  );
  environment.addFilter("random", () => {
    throw new Error('the filter "random" would give another site with each build');
  });
  environment.addFilter("date", dateFilter(language));
}

/** A day in the site's language: `short`, `medium`, `long` or `full`, or `iso` or `year`. */
function dateFilter(language: string): (value: unknown, style?: string) => string {
  const formats = new Map<string, Intl.DateTimeFormat>();
  const spelled = new Map<string, string>();
  return (value, style = "medium") => {
    const typed = String(value ?? "");
    const day = /^\d{4}-\d\d-\d\d/.exec(typed)?.[0] ?? parseDate(typed)?.day;
    if (!day || Number.isNaN(Date.parse(day))) return typed;
    if (style === "iso" || style === "year") return day.slice(0, style === "year" ? 4 : undefined);
    if (!DATE_STYLES.includes(style))
      throw new Error(`the date style "${style}" is none of ${DATE_STYLES.join(", ")}, iso and year`);
    if (!formats.has(style))
      formats.set(style, new Intl.DateTimeFormat([language, "en"], { dateStyle: style as "long", timeZone: "UTC" }));
    if (!spelled.has(style + day)) spelled.set(style + day, formats.get(style)!.format(Date.parse(day)));
    return spelled.get(style + day)!;
  };
}
