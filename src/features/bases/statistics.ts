import { DateTime } from "luxon";
import type { Value } from "../../query/values.ts";
import { readDate } from "./values/dates.ts";

type Statistic = (values: Value[]) => number | null;

/** Each looks at the numbers among its values, and gives null if there are none. */
export const STATISTICS = {
  sum: ofNumbers(sum),
  mean: ofNumbers(mean),
  min: ofNumbers((sorted) => sorted[0]!),
  max: ofNumbers((sorted) => sorted.at(-1)!),
  median: ofNumbers((sorted) => mean([sorted[(sorted.length - 1) >> 1]!, sorted[sorted.length >> 1]!])),
  stddev: ofNumbers((numbers) => {
    const middle = mean(numbers);
    return Math.sqrt(mean(numbers.map((number) => (number - middle) ** 2)));
  }),
};

/** Each looks at the dates among its values, and at text that is a date. */
export const DATE_STATISTICS = {
  earliest: (values: Value[]): Value => sortedDates(values)[0] ?? null,
  latest: (values: Value[]): Value => sortedDates(values).at(-1) ?? null,
};

function sortedDates(values: Value[]): DateTime[] {
  const dates = values.map((value) => (typeof value === "string" ? readDate(value) : value));
  return dates.filter((date) => date instanceof DateTime).sort((a, b) => a.toMillis() - b.toMillis());
}

function ofNumbers(compute: (sorted: number[]) => number): Statistic {
  return (values) => {
    const numbers = values.filter((value) => typeof value === "number").sort((a, b) => a - b);
    const result = numbers.length > 0 ? compute(numbers) : NaN;
    return Number.isFinite(result) ? result : null;
  };
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function mean(numbers: number[]): number {
  return sum(numbers) / numbers.length;
}
