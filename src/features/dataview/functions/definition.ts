import type { QueryContext } from "../../../query/context.ts";
import type { Value } from "../../../query/values.ts";
import { typeName, type Types } from "./types.ts";

/** One way to call a function or an operator. */
export interface Form {
  /** Undefined if it takes any arguments. */
  types?: readonly (keyof Types)[];
  run(args: Value[], context: QueryContext): Value;
}

export interface Definition {
  /** The first that fits is used. */
  forms: Form[];
  /** The arguments at which a list means "once for each item". */
  each?: number[];
  /** The arguments at which null, if no form takes it, gives `ifNull` and no fault. */
  nullable?: number[];
  ifNull?: Value;
}

export type Library = Record<string, Definition>;

type Arguments<Names extends readonly (keyof Types)[]> = { [Index in keyof Names]: Types[Names[Index]] };

export function form<const Names extends readonly (keyof Types)[]>(
  types: Names,
  run: (args: Arguments<Names>, context: QueryContext) => Value,
): Form {
  // `findForm` has checked the types by the time it runs.
  return { types, run: run as unknown as Form["run"] };
}

/** A function that goes through a list in its first argument, and gives null for null there. */
export function overFirst(...forms: Form[]): Definition {
  return { forms, each: [0], nullable: [0] };
}

/** The same, in every argument. */
export function overAll(...forms: Form[]): Definition {
  return { forms, each: [0, 1, 2], nullable: [0, 1, 2] };
}

export function findForm(forms: Form[], args: Value[]): Form | undefined {
  return forms.find(
    ({ types }) =>
      !types ||
      (types.length === args.length && types.every((type, at) => type === "any" || type === typeName(args[at]!))),
  );
}

/** The length of a text or list: a measure of the work that it causes. */
export function sizeOf(value: Value): number {
  return typeof value === "string" || Array.isArray(value) ? value.length : 0;
}
