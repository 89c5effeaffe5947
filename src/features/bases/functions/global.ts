import { DateTime } from "luxon";
import { escapeHtml } from "../../../common/html.ts";
import { nameOf } from "../../../vault/paths.ts";
import { dateAt, LinkValue, type Value } from "../../../query/values.ts";
import { isEmpty, isTruthy, linkTarget, toList, toText } from "../values/convert.ts";
import { readDate, toDuration } from "../values/dates.ts";
import { FileValue } from "../values/file-value.ts";
import { ExternalLink, ImageValue, RenderedValue } from "../values/kinds.ts";
import type { Arguments } from "./arguments.ts";
import { withDisplay } from "./files.ts";

/** `if` and `random` are the evaluator's. */
export const GLOBAL_FUNCTIONS: Record<string, (args: Arguments) => Value> = {
  escapeHTML: (args) => escapeHtml(args.text()),
  date: unlessEmpty(toDate),
  duration: unlessEmpty(
    (value, args) => toDuration(value) ?? args.fail('cannot read its value. Write one such as "1d" or "2 weeks".'),
  ),
  file: (args) => (args.value() instanceof FileValue ? args.value() : args.fileOf(args.link())),
  html: unlessEmpty((value) => new RenderedValue("html", toText(value))),
  markdown: unlessEmpty((value) => new RenderedValue("markdown", toText(value))),
  icon: unlessEmpty((value) => new RenderedValue("icon", toText(value))),
  image(args) {
    const link = args.link();
    return link ? new ImageValue(link instanceof ExternalLink ? link.url : link) : null;
  },
  link(args) {
    const link = args.link();
    return link ? withDisplay(link, args.values[1] ?? null) : null;
  },
  list: (args) => toList(args.value()),
  max: (args) => extreme(args.spread, 1, args),
  min: (args) => extreme(args.spread, -1, args),
  now: ({ context }) => context.now(),
  today: ({ context }) => context.today(),
  number: unlessEmpty((value, args) => args.asNumber(value)),
  // From the first version of Bases, and still found in vaults.
  not: (args) => !isTruthy(args.value()),
  empty: (args) => isEmpty(args.value()),
};

function unlessEmpty(convert: (value: Value, args: Arguments) => Value): (args: Arguments) => Value {
  return (args) => (isEmpty(args.value()) ? null : convert(args.value(), args));
}

function toDate(value: Value, args: Arguments): Value {
  if (value instanceof DateTime) return value;
  const text = value instanceof LinkValue ? nameOf(linkTarget(value)) : toText(value);
  const date = readDate(text.trim()) ?? (typeof value === "number" ? dateAt(value) : undefined);
  return date?.isValid ? date : args.fail('cannot read its value. Write one such as "2025-03-01 14:30:00".');
}

function extreme(values: Value[], sign: 1 | -1, args: Arguments): Value {
  const beats = (a: Value, b: Value): boolean => (args.asNumber(a) - args.asNumber(b)) * sign > 0;
  return values.reduce((best, value) => (beats(value, best) ? value : best), values[0] ?? null);
}
