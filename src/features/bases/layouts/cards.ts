import { isHexColor } from "../../../common/figure.ts";
import { writePicture } from "../cells.ts";
import { isEmpty, toList } from "../values/convert.ts";
import { NAME_COLUMN, readColumn, type Column } from "../definition.ts";
import type { FileValue } from "../values/file-value.ts";
import { toLink } from "../functions/arguments.ts";
import { ExternalLink } from "../values/kinds.ts";
import { columnsOf, labelOf, writeCell, writeGroups, type Result } from "./result.ts";

export function writeCardsView(result: Result): void {
  const { out, view } = result;
  const { settings } = view;
  const image = settings.at("image").text ? readColumn(settings.at("image")) : undefined;
  const style = [
    `--bases-card-size:${settings.at("cardSize").positiveNumber ?? 200}px`,
    `--bases-cover-height:${settings.at("imageAspectRatio").positiveNumber ?? 1}`,
    `--bases-cover-fit:${settings.at("imageFit").text === "contain" ? "contain" : "cover"}`,
  ].join(";");
  // With a cover, a card may be nothing else.
  const columns = image ? view.columns : columnsOf(result);

  writeGroups(result, (rows) => {
    out.html(`<ul class="bases-cards" style="${style}">`);
    for (const row of rows) {
      out.html('<li class="bases-cards-item">');
      if (image) writeCover(result, image, row);
      if (columns[0]?.id !== NAME_COLUMN.id)
        out.html('<div class="bases-cards-link">').link(row.asLink()).html("</div>");
      for (const column of columns) writeProperty(result, column, row, column === columns[0]);
      out.html("</li>\n");
    }
    out.html("</ul>");
  });
}

function writeCover({ out, evaluator }: Result, image: Column, row: FileValue): void {
  const [value = null] = toList(evaluator.run(image, row));
  const color = typeof value === "string" && isHexColor(value) ? value : undefined;
  out.html(`<div class="bases-cards-cover"${color ? ` style="background-color:${color}"` : ""}>`);
  const link = color ? undefined : toLink(value, row.path, out.context);
  if (link) writePicture(out, link instanceof ExternalLink ? link.url : link);
  out.html("</div>");
}

function writeProperty(result: Result, column: Column, row: FileValue, isTitle: boolean): void {
  const { out, evaluator } = result;
  const value = evaluator.run(column, row);
  if (isEmpty(value)) return;
  if (isTitle)
    out.html(`<div class="bases-cards-property mod-title${column.id === NAME_COLUMN.id ? " mod-name" : ""}">`);
  else
    out
      .html('<div class="bases-cards-property"><div class="bases-cards-label">')
      .text(labelOf(result, column))
      .html("</div> ");
  writeCell(result, column, row, value);
  out.html("</div> ");
}
