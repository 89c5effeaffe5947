import { isEmpty } from "../values/convert.ts";
import { columnsOf, labelOf, writeCell, writeGroups, type Result } from "./result.ts";

export function writeListView(result: Result): void {
  const {
    out,
    view: { settings },
    evaluator,
  } = result;
  const markers = settings.at("markers").text ?? "";
  const tag = markers.startsWith("number") ? "ol" : "ul";
  const isIndented = settings.at("indentProperties").value === true;
  const separator = `${(settings.at("separator").text ?? ",").trimEnd()} `;

  writeGroups(result, (rows) => {
    out.html(`<${tag} class="bases-list${markers === "none" ? " mod-unmarked" : ""}">`);
    for (const row of rows) {
      const cells = columnsOf(result).map((column) => ({ column, value: evaluator.run(column, row) }));
      const [first, ...others] = cells.filter(({ value }) => !isEmpty(value));
      out.html('<li class="bases-list-item">');
      if (first) writeCell(result, first.column, row, first.value);
      else out.link(row.asLink());
      if (isIndented && others.length > 0) out.html("<ul>");
      for (const { column, value } of others) {
        if (isIndented) out.html('<li><span class="bases-list-label">').text(labelOf(result, column)).html("</span> ");
        else out.text(separator);
        writeCell(result, column, row, value);
        if (isIndented) out.html("</li>");
      }
      out.html(isIndented && others.length > 0 ? "</ul></li>\n" : "</li>\n");
    }
    out.html(`</${tag}>`);
  });
}
