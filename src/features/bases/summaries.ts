import { nearestName } from "../../common/nearest.ts";
import type { Value } from "../../query/values.ts";
import { distinct } from "./values/comparison.ts";
import { isEmpty } from "./values/convert.ts";
import type { Base } from "./definition.ts";
import type { Evaluator } from "./expressions/evaluator.ts";
import { roundTo } from "./functions/scalars.ts";
import { calculate } from "./expressions/operators.ts";
import type { Setting } from "./setting.ts";
import { DATE_STATISTICS, STATISTICS } from "./statistics.ts";

type Summary = (values: Value[]) => Value;

const { sum, mean, min, max, median, stddev } = STATISTICS;
const { earliest, latest } = DATE_STATISTICS;

const BUILT_IN = new Map<string, Summary>([
  ["Average", rounded(mean)],
  ["Min", min],
  ["Max", max],
  ["Sum", sum],
  ["Range", (values) => calculate("-", max(values) ?? latest(values), min(values) ?? earliest(values))],
  ["Median", median],
  ["Stddev", rounded(stddev)],
  ["Earliest", earliest],
  ["Latest", latest],
  ["Checked", (values) => values.filter((value) => value === true).length],
  ["Unchecked", (values) => values.filter((value) => value === false).length],
  ["Empty", (values) => values.filter(isEmpty).length],
  ["Filled", (values) => filled(values).length],
  ["Unique", (values) => distinct(filled(values)).length],
]);

/** The summary that a view names. An unknown one gives a warning. */
export function findSummary({ text = "", lineOffset }: Setting, base: Base, evaluator: Evaluator): Summary | undefined {
  const custom = base.summaries.get(text);
  if (custom) return (values) => evaluator.run(custom, undefined, new Map([["values", values]]));
  const builtIn = BUILT_IN.get(nearestName(text.slice(0, 40), BUILT_IN.keys(), 0) ?? "");
  if (!builtIn && text) {
    const names = [...base.summaries.keys(), ...BUILT_IN.keys()].join(", ");
    evaluator.context.warn(`There is no summary "${text}". Use one of: ${names}.`, lineOffset);
  }
  return builtIn;
}

function rounded(summary: (values: Value[]) => number | null): Summary {
  return (values) => {
    const result = summary(values);
    return result && (roundTo(result, 2) || Number(result.toPrecision(2)));
  };
}

function filled(values: Value[]): Value[] {
  return values.filter((value) => !isEmpty(value));
}
