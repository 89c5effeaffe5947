import { compareCodePoints } from "../../common/text.ts";
import { groupByKeys } from "../../query/group.ts";
import { FEW, MAY_PASS, MAY_WARN, select, type Condition } from "../../query/planner.ts";
import type { Value } from "../../query/values.ts";
import { equals, identityOf } from "./values/comparison.ts";
import { isEmpty } from "./values/convert.ts";
import { NAME_COLUMN, type BaseView, type Ordering } from "./definition.ts";
import type { Evaluator } from "./expressions/evaluator.ts";
import { fileValueOf, type FileValue } from "./values/file-value.ts";
import { passes, type Filter } from "./filter.ts";
import { ROWS } from "./planning/keys.ts";
import { ALL_FILES, filesOf } from "./planning/look-ups.ts";
import { countFiles, sourcesFor } from "./planning/narrow.ts";
import { compareSortKeys, sortKeyOf } from "./values/ordering.ts";
import { conditionOf, orderOf } from "./planning/plan.ts";

export interface Group {
  /** Absent if the view has no groups. */
  key?: Value;
  rows: FileValue[];
}

/** Filtered, sorted and limited. Rows that tie go by name. */
export function findRows(view: BaseView, filter: Filter, evaluator: Evaluator): FileValue[] {
  const { naturalOrder } = evaluator.context.site;
  const orderings = [...view.sort, { column: NAME_COLUMN, descending: false }];
  const rows = passingFiles(view, filter, orderings, evaluator).map((file) => ({
    file,
    keys: orderings.map(({ column }) => sortKeyOf(evaluator.run(column, file))),
  }));
  rows.sort((a, b) => {
    for (let at = 0; at < orderings.length; at++) {
      const order = compareSortKeys(a.keys[at]!, b.keys[at]!, naturalOrder, orderings[at]!.descending);
      if (order !== 0) return order;
    }
    return compareCodePoints(a.file.path, b.file.path);
  });
  return rows.slice(0, view.limit).map(({ file }) => file);
}

/** With a limit, at least the first ones. */
function passingFiles(view: BaseView, filter: Filter, orderings: Ordering[], evaluator: Evaluator): FileValue[] {
  const { context } = evaluator;
  const sources = sourcesFor(filter, evaluator);
  const test = (files: FileValue[]): FileValue[] =>
    files.filter((file) => passes(filter, file, evaluator) && isInShownGroup(file, view, evaluator));
  const testAll = (): FileValue[] =>
    test(filesOf(sources, context.index).map((file) => fileValueOf(file, context.index)));
  if (!sources.includes(ALL_FILES) && countFiles(sources, evaluator) <= FEW) return testAll();

  const where = (isThorough: boolean): Condition => ({
    all: [conditionOf(filter, isThorough, evaluator), view.groupOrder ? MAY_WARN : MAY_PASS],
  });
  const order = view.limit === undefined ? undefined : orderOf(orderings, evaluator);
  const first = order && { limit: Math.ceil(view.limit!), order };
  return select(ROWS, { set: JSON.stringify(sources), where, first, filter: test }, context) ?? testAll();
}

export function groupRows(rows: FileValue[], view: BaseView, evaluator: Evaluator): Group[] {
  const { groupBy, groupOrder } = view;
  if (!groupBy) return [{ rows }];
  const { context } = evaluator;
  const rowKey = (row: FileValue): Value => groupKeyOf(row, groupBy, evaluator);
  const groups = [...groupByKeys(rows, (row) => [identityOf(rowKey(row))]).values()];
  return groups
    .map((members) => ({ key: rowKey(members[0]!), rows: members }))
    .sort((a, b) =>
      groupOrder
        ? placeIn(groupOrder, a.key, evaluator) - placeIn(groupOrder, b.key, evaluator)
        : compareSortKeys(sortKeyOf(a.key), sortKeyOf(b.key), context.site.naturalOrder, groupBy.descending),
    );
}

function isInShownGroup(row: FileValue, { groupBy, groupOrder }: BaseView, evaluator: Evaluator): boolean {
  return !groupBy || !groupOrder || placeIn(groupOrder, groupKeyOf(row, groupBy, evaluator), evaluator) !== -1;
}

function groupKeyOf(row: FileValue, { column }: Ordering, evaluator: Evaluator): Value {
  const value = evaluator.run(column, row);
  return isEmpty(value) ? null : value;
}

function placeIn(groupOrder: Value[], key: Value, { context }: Evaluator): number {
  context.step(groupOrder.length);
  return groupOrder.findIndex((listed) => equals(listed, key, context));
}
