export interface Row {
  cells: string[];
  line: number;
}

export type Fault = (line: number, reason: string) => Error;

const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt|somme|totale|totaal|suma|итого|合计|合計):?$/i;
const BOOLEAN = /^(?:true|false)$/i;

/** A spreadsheet's rows as objects, without a title above them or a total below. Numbers and dates stay as typed. */
export function toRecords(rows: Row[], fault: Fault): Record<string, unknown>[] {
  // A title fills one cell.
  const start = rows.findIndex(({ cells }) => cells.filter(Boolean).length > 1);
  const [header, ...body] = rows.slice(Math.max(0, start));
  if (!header) return [];
  if (isTotal(body)) body.pop();
  checkShape(header, body, fault);

  const columns = header.cells.flatMap((heading, index) => {
    const isBoolean = body.every(({ cells }) => !cells[index] || BOOLEAN.test(cells[index]));
    return heading ? { name: heading.replace(/\s+/g, " "), index, isBoolean } : [];
  });
  return body.map(({ cells }) => {
    const record = Object.fromEntries(
      columns.map(({ name, index, isBoolean }) => {
        const cell = cells[index] ?? "";
        return [name, isBoolean && cell ? cell.toLowerCase() === "true" : cell];
      }),
    );
    // Adds a hidden alias, so that `row.price` finds the column `Price` but a loop over the row sees it only once.
    for (const { name } of columns) {
      if (!(name.toLowerCase() in record)) Object.defineProperty(record, name.toLowerCase(), { value: record[name] });
    }
    return record;
  });
}

function checkShape(header: Row, body: Row[], fault: Fault): void {
  const names = header.cells;
  const repeated = names.find((name, index) => name && names.indexOf(name) !== index);
  if (repeated) throw fault(header.line, `two columns are called "${repeated}"`);
  for (const { cells, line } of body) {
    // Programs number the rows in a first column that has no name.
    const unnamed = cells.findIndex((cell, index) => cell && !names[index] && (index > 0 || !/^\d+$/.test(cell)));
    if (unnamed >= names.length)
      throw fault(line, "this row has more cells than the header. Put quotes around a value that holds the separator");
    if (unnamed !== -1)
      throw fault(
        header.line,
        `column ${unnamed + 1} has values but no name. The header must be one row that names every column`,
      );
  }
  if (isUnits(body)) throw fault(body[0]!.line, "this row seems to hold units, but the header must be one row");
}

/** Whether the last row is called a total, and holds nothing but numbers besides. */
function isTotal(body: Row[]): boolean {
  const [label = "", ...values] = body.at(-1)?.cells.filter(Boolean) ?? [];
  return body.length > 2 && TOTAL.test(label) && values.length > 0 && values.every(isNumber);
}

/** Whether the first row holds units: it has no name and no digits, and has symbols above the columns of numbers. */
function isUnits([first, ...rest]: Row[]): boolean {
  if (!first || rest.length < 2 || first.cells[0] || first.cells.some((cell) => /\d/.test(cell))) return false;
  const isAboveNumbers = (cell: string, index: number): boolean =>
    cell !== "" && rest.every(({ cells }) => isNumber(cells[index] ?? ""));
  return rest.every(({ cells }) => cells[0]) && first.cells.some(isAboveNumbers);
}

function isNumber(cell: string): boolean {
  return /^[-+\p{Sc} ]*\d[\d.,\s]*[\p{Sc}%]?$/u.test(cell);
}
