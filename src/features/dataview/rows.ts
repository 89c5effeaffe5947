import type { ListedNote } from "../../model/types.ts";
import { QueryError, type QueryContext } from "../../query/context.ts";
import type { Origin, QueryIndex } from "../../query/query-index.ts";
import { linkTo, ObjectValue, type Value } from "../../query/values.ts";
import { evaluate, NO_FIELDS } from "./evaluate.ts";
import { compare, isTruthy } from "./functions/index.ts";
import type { ListItem } from "./values/list-item.ts";
import { LayeredObject } from "./values/objects.ts";
import { pageFor } from "./values/page.ts";
import type { Command, Expression } from "./parser/syntax.ts";

export interface Row {
  /** A link to its note, or a group's key. */
  id: Value;
  fields: ObjectValue;
  /** The note from which the links in its texts resolve. */
  from: Origin;
  task?: ListItem;
  /** Set on a group. */
  members?: Row[];
}

export interface Evaluated {
  row: Row;
  values: Value[];
}

/** The note itself, or its tasks. */
export function rowsOfNote(note: ListedNote, asTasks: boolean, index: QueryIndex): Row[] {
  const row = { id: linkTo(note), fields: pageFor(note, index), from: note.path };
  if (!asTasks) return [row];
  return index.share(row.fields, () =>
    (row.fields.file.get("tasks") as ListItem[]).map((task) => ({
      ...row,
      task,
      fields: new LayeredObject(task, row.fields),
    })),
  );
}

/** As in the plugin, a row that fails is dropped, and the query fails only if every row does. */
export function evaluateRows(rows: Row[], expressions: Expression[], line: number, context: QueryContext): Evaluated[] {
  const results: Evaluated[] = [];
  let fault: QueryError | undefined;
  for (const row of rows) {
    try {
      results.push({ row, values: expressions.map((expression) => evaluate(expression, row.fields, context)) });
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      fault ??= error;
      // A fault is costly. And if it was the limit of steps, this throws again and ends the query.
      context.step(100);
    }
  }
  if (fault && results.length === 0) throw new QueryError(fault.message, line);
  return results;
}

export function applyCommand(command: Command, rows: Row[], context: QueryContext): Row[] {
  if (command.kind === "limit") {
    const limit = evaluate(command.expression, NO_FIELDS, context);
    if (typeof limit === "number") return rows.slice(0, limit);
    throw new QueryError("LIMIT needs a number. Write one, such as LIMIT 10.", command.line);
  }
  const expressions = command.kind === "sort" ? command.keys.map((key) => key.expression) : [command.expression];
  const results = evaluateRows(rows, expressions, command.line, context);
  switch (command.kind) {
    case "where":
      return results.filter(({ values }) => isTruthy(values[0]!)).map(({ row }) => row);
    case "sort":
      return sorted(results, command.keys, context).map(({ row }) => row);
    case "group":
      return grouped(sorted(results, [{ descending: false }], context), command.name, context);
    case "flatten":
      return results.flatMap(({ row, values }) => {
        const items = values.flat();
        context.step(20 * items.length);
        return items.map((item) => ({
          ...row,
          fields: new LayeredObject(new ObjectValue([[command.name, item]]), row.fields),
        }));
      });
  }
}

function sorted(results: Evaluated[], keys: { descending: boolean }[], context: QueryContext): Evaluated[] {
  return results.sort((a, b) => {
    context.step();
    for (let at = 0; at < keys.length; at++) {
      const order = compare(a.values[at]!, b.values[at]!, context);
      if (order !== 0) return keys[at]!.descending ? -order : order;
    }
    return 0;
  });
}

function grouped(inOrder: Evaluated[], name: string, context: QueryContext): Row[] {
  const groups: { key: Value; members: Row[] }[] = [];
  for (const { row, values } of inOrder) {
    const last = groups.at(-1);
    if (last && compare(last.key, values[0]!, context) === 0) last.members.push(row);
    else groups.push({ key: values[0]!, members: [row] });
  }
  return groups.map(({ key, members }) => {
    const fields = new ObjectValue([
      ["key", key],
      ["rows", members.map((member) => member.fields)],
      [name, key],
    ]);
    return { id: key, fields, from: context, members };
  });
}
