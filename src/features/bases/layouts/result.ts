import type { Value } from "../../../query/values.ts";
import type { ViewWriter } from "../../../query/writer.ts";
import { BASES_STYLE } from "../cells.ts";
import { NAME_COLUMN, propertyName, type Base, type BaseView, type Column } from "../definition.ts";
import type { Evaluator } from "../expressions/evaluator.ts";
import type { FileValue } from "../values/file-value.ts";
import type { Group } from "../rows.ts";

const FILE_LABELS = new Map([
  ["file.ctime", "created time"],
  ["file.mtime", "modified time"],
  ["file.ext", "file extension"],
]);

/** One view with its rows, ready for a layout. */
export interface Result {
  out: ViewWriter;
  base: Base;
  view: BaseView;
  evaluator: Evaluator;
  groups: Group[];
}

export function columnsOf({ view }: Result): Column[] {
  return view.columns.length > 0 ? view.columns : [NAME_COLUMN];
}

export function labelOf({ base, out }: Result, { id }: Column): string {
  const standard = id === NAME_COLUMN.id ? out.context.site.word("file") : FILE_LABELS.get(id);
  return base.displayNames.get(id) ?? standard ?? propertyName(id);
}

export function writeCell({ out }: Result, column: Column, row: FileValue, value: Value): void {
  const isName = column.id === NAME_COLUMN.id || column.id === "file.basename";
  if (isName) out.link(row.asLink(), String(value));
  else out.value(value, BASES_STYLE, row.path);
}

export function writeGroupHeading(result: Result, { key = null, rows }: Group): void {
  const { out, view } = result;
  const { column } = view.groupBy!;
  out.html('<span class="bases-group-property">').text(labelOf(result, column)).html("</span> ");
  if (key === null) out.text(out.context.site.word("none"));
  else out.value(key, BASES_STYLE, rows[0]!.path);
}

/** For the layouts that put a heading above each group. */
export function writeGroups(result: Result, writeRows: (rows: FileValue[]) => void): void {
  for (const group of result.groups) {
    if (result.view.groupBy) {
      result.out.html('<div class="bases-group-heading">');
      writeGroupHeading(result, group);
      result.out.html("</div>");
    }
    writeRows(group.rows);
  }
}
