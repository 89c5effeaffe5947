import { nearestName } from "../../../common/nearest.ts";
import { foldName } from "../../../common/text.ts";
import type { QueryContext } from "../../../query/context.ts";
import type { Value } from "../../../query/values.ts";
import { evaluate, type Scope } from "./evaluate.ts";
import { ExpressionError } from "./expression.ts";
import { fileValueOf, type FileValue } from "../values/file-value.ts";
import type { Formula } from "./formula.ts";

const MAX_FORMULA_DEPTH = 50;

/** Works out the expressions of one run of one base. One that fails gives null, and one warning for all rows. */
export class Evaluator {
  readonly context: QueryContext;
  readonly formulas: Map<string, Formula>;

  private readonly results = new Map<Formula, Map<FileValue, Value>>();
  private readonly fixed: Scope["fixed"] = new Map();
  private readonly reported = new Set<Formula>();
  private isQuiet = false;
  /** The formulas now being worked out. */
  private readonly active: { name: string; file: FileValue }[] = [];

  constructor(context: QueryContext, formulas = new Map<string, Formula>()) {
    this.context = context;
    this.formulas = formulas;
  }

  get host(): FileValue {
    return fileValueOf(this.context.host, this.context.index);
  }

  /** Undefined where `run` would warn. Without a file, the expression must be the same for every row. */
  runQuietly(expression: Formula["expression"], file?: FileValue): Value | undefined {
    const trial = new Evaluator(this.context, this.formulas);
    trial.isQuiet = true;
    const value = trial.run({ expression, title: "", lineOffset: 0 }, file);
    return trial.reported.size > 0 ? undefined : value;
  }

  /** Without a file it is for the host, which it reads only if the expression does. */
  run(formula: Formula, file?: FileValue, locals?: Scope["locals"]): Value {
    const { context, fixed, formulaOf } = this;
    const { expression, title } = formula;
    if (expression instanceof ExpressionError) return this.report(formula, expression.message);
    let draws = 0;
    const random = (): number => context.random(`${(file ?? this.host).path}\0${title}\0${draws++}`);
    try {
      return evaluate(expression, { context, file, fixed, formulaOf, random, locals });
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      return this.report(formula, `${title} fails for "${(file ?? this.host).path}". ${error.message}`);
    }
  }

  private readonly formulaOf = (name: string, file: FileValue): Value => {
    const formula = this.formulas.get(name) ?? this.formulaInOtherCase(name);
    let results = this.results.get(formula);
    if (!results) this.results.set(formula, (results = new Map()));
    if (results.has(file)) return results.get(file)!;

    const start = this.active.findIndex((step) => step.name === name && step.file === file);
    if (start !== -1) {
      const circle = [...this.active.slice(start).map((step) => step.name), name].join(" → ");
      return this.report(formula, `${formula.title} has a circular reference (${circle}). Remove one of these.`);
    }
    if (this.active.length >= MAX_FORMULA_DEPTH)
      throw new ExpressionError(`Formulas use each other beyond the limit of ${MAX_FORMULA_DEPTH}. Merge some.`);
    this.active.push({ name, file });
    results.set(file, this.run(formula, file));
    this.active.pop();
    return results.get(file)!;
  };

  private formulaInOtherCase(name: string): Formula {
    for (const [known, formula] of this.formulas) if (foldName(known) === foldName(name)) return formula;
    const nearest = nearestName(name.slice(0, 40), this.formulas.keys());
    throw new ExpressionError(
      `There is no formula "${name}". ${nearest ? `Did you mean "${nearest}"?` : 'Add it under "formulas".'}`,
    );
  }

  private report(formula: Formula, message: string): null {
    if (!this.reported.has(formula) && !this.isQuiet) this.context.warn(message, formula.lineOffset);
    this.reported.add(formula);
    return null;
  }
}
