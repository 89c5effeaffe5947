import nunjucks from "nunjucks";
// @ts-expect-error Nunjucks publishes no types for its compiler's stages.
import transformer from "nunjucks/src/transformer.js";
import type { TemplateFile } from "./files.ts";
import { sanitizeTree, readMember, type TemplateNode as Node } from "./guard.ts";

export interface TemplatePlace {
  file: string;
  line: number;
}

/** The hooks through which a compiled template reports its position. */
export interface Tracing {
  /** Every variable and helper that the compiled templates name. */
  names: Set<string>;
  evaluate(place: TemplatePlace, expression: () => unknown): unknown;
  lookUp(place: TemplatePlace): void;
}

interface Compiler {
  compile(node: Node, frame?: unknown): void;
  getCode(): string;
  _emit(code: string): void;
  _getNodeName(node: Node): string;
  _compileAggregate(list: Node, frame: unknown, start: string, end: string): void;
  _compileGetTemplate(node: Node, ...rest: unknown[]): string;
}

const { compiler, parser } = nunjucks as unknown as {
  compiler: { Compiler: new (name: string) => Compiler };
  parser: { parse(source: string, extensions: [], options: object): Node };
};
const { transform } = transformer as { transform(root: Node, asyncFilters: []): Node };

/** The expressions that can throw. */
const FALLIBLE = new Set(["FunCall", "Filter", "In", "Is"]);

/** Compiles one of the vault's templates, guarded and traced. Returns what a loader gives as a precompiled source. */
export function compileTemplate({ name, source, file }: TemplateFile, options: object, tracer: Tracing): object {
  const root = parser.parse(source, [], options);
  sanitizeTree(root);
  const tracing = new TracingCompiler(name, file, tracer.names);
  tracing.compile(transform(root, []));
  const define = new Function("tracer", "readMember", tracing.getCode()) as (...tools: unknown[]) => object;
  return { type: "code", obj: define(tracer, readMember) };
}

class TracingCompiler extends compiler.Compiler {
  private readonly file: string;
  private readonly names: Set<string>;

  constructor(name: string, file: string, names: Set<string>) {
    super(name);
    this.names = names;
    this.file = file;
  }

  override compile(node: Node, frame?: unknown): void {
    if (node.code !== undefined) return this._emit(node.code);
    if (node.typename === "Symbol") this.names.add(String(node.value));
    const printsValue = node.typename === "Output" && node.children![0]?.typename !== "TemplateData";
    if (!printsValue && !FALLIBLE.has(node.typename)) return super.compile(node, frame);
    this._emit(`tracer.evaluate(${this.placeOf(node)}, () => ${printsValue ? "{" : ""}`);
    super.compile(node, frame);
    this._emit(printsValue ? "});" : ")");
  }

  // Nunjucks finds these two by the node's `typename`.

  compileLookupVal({ target, val }: Node, frame: unknown): void {
    this._emit("readMember((");
    this.compile(target!, frame);
    this._emit("), ");
    this.compile(val!, frame);
    this._emit(")");
  }

  /** Nunjucks' version passes its context as `this`, from which a template could reach the engine. */
  compileFunCall({ name, args }: Node, frame: unknown): void {
    this._emit("runtime.callWrap(");
    this.compile(name!, frame);
    this._emit(`, ${JSON.stringify(this._getNodeName(name!))}, undefined, `);
    this._compileAggregate(args!, frame, "[", "])");
  }

  override _compileGetTemplate(node: Node, ...rest: unknown[]): string {
    this._emit(`tracer.lookUp(${this.placeOf(node)});`);
    return super._compileGetTemplate(node, ...rest);
  }

  private placeOf({ lineno }: Node): string {
    return JSON.stringify({ file: this.file, line: lineno + 1 });
  }
}
