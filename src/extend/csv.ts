import Papa from "papaparse";
import { countNewlines } from "../common/text.ts";
import { toRecords, type Fault, type Row } from "./table.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const NO_DELIMITER = "\x1f";

/** One object for each row, under the names of the header. */
export function parseCsv(text: string, fault: Fault): Record<string, unknown>[] {
  // A table that was copied from a note or a chat may still have its fence.
  const unfenced = text.replace(/^(\s*)```\w*(\n[^]*\n)```\s*$/, "$1$2");
  // Excel may name the delimiter in a line of its own.
  const declared = /^"?sep=(.)"?\n/i.exec(unfenced);
  const source = declared ? unfenced.slice(declared[0].length - 1) : unfenced;
  return toRecords(readRows(source, declared?.[1] ?? guessDelimiter(source), fault), fault);
}

function readRows(typed: string, delimiter: string, fault: Fault): Row[] {
  const rows: Row[] = [];
  let [line, read] = [1, 0];
  // People type a space between a comma and a quote, after which Papa takes the quote for text.
  const edge = `\\u{${delimiter.codePointAt(0)!.toString(16)}}`;
  const source = typed.replace(new RegExp(`(^|${edge}) *("[^"]*(?:""[^"]*)*") *(?=${edge}|$)`, "gmu"), "$1$2");
  Papa.parse<string[]>(source, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      if (errors.length > 0) throw fault(line, "a quote in this row is not closed");
      const cells = data.map((cell) => cell.trim());
      if (cells.some(Boolean)) rows.push({ cells, line });
      line += countNewlines(source.slice(read, meta.cursor));
      read = meta.cursor;
    },
  });
  return rows;
}

/** Picks the delimiter that splits most of the first rows into equally many cells. Headers have no decimal commas. */
function guessDelimiter(source: string): string {
  const scoreOf = (delimiter: string): number => {
    const { data } = Papa.parse<string[]>(source, { delimiter, newline: "\n", preview: 50, skipEmptyLines: "greedy" });
    const widths = data.map((cells) => cells.length);
    if (isOneColumn(data, delimiter)) return 0;
    const width = widths.find((count) => count > 1) ?? 0;
    return widths.filter((count) => count === width).length * 1000 + width;
  };
  const scores = DELIMITERS.map(scoreOf);
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.indexOf(best)]! : NO_DELIMITER;
}

/** Whether a first row with one cell is a header and not a title. If so, `1,50` and `Kale, curly` are single values. */
function isOneColumn(rows: string[][], delimiter: string): boolean {
  if (rows[0]?.length !== 1) return false;
  const wide = rows.filter((cells) => cells.length > 1);
  if (wide.length < Math.max(2, rows.length / 2)) return true;
  return delimiter === "," && /^-?[\d.]+,\d|, /.test(wide[0]!.join());
}
