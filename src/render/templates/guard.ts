import nunjucks from "nunjucks";

// Nunjucks is not a sandbox. These two patterns keep the vault's templates from running JavaScript.

const LEADS_TO_CODE = /^(?:constructor|prototype|caller|callee|arguments|call|apply|bind|__.*)$/;
/**
 * Async tags write their variables' names into the JavaScript, where `eval` would be the real one. No filter needs
 * them.
 */
const ASYNC_TAG = /^(?:AsyncEach|AsyncAll|IfAsync)$/;
const PLAIN_NAME = /^[\p{L}_$][\p{L}\p{M}\p{N}_$]*(?:\.[\p{L}\p{N}_$]+)*$/u;

const { memberLookup } = nunjucks.runtime as unknown as { memberLookup(target: unknown, key: string): unknown };

export interface TemplateNode {
  typename: string;
  /** Counted from 0. */
  lineno: number;
  name?: TemplateNode;
  args?: TemplateNode;
  target?: TemplateNode;
  val?: TemplateNode;
  children?: TemplateNode[];
  value?: unknown;
  /** A literal's value, as JavaScript. */
  code?: string;
}

/** `target.name`. A name that could lead to code is read only where it is a key of plain data. */
export function readMember(target: unknown, name: unknown): unknown {
  const key = String(name);
  if (LEADS_TO_CODE.test(key)) {
    const isData = typeof target === "object" && target && Object.prototype.propertyIsEnumerable.call(target, key);
    if (!isData) return undefined;
  }
  // All pages share the data, so `data.list.reverse()` gets a copy.
  const isSharedList = Array.isArray(target) && Object.isFrozen(target) && key !== "length" && key in Array.prototype;
  return memberLookup(isSharedList ? [...target] : target, key);
}

/**
 * Nunjucks writes names into its JavaScript unescaped, and accepts a literal as a name in `set`, `for`, `is` and more.
 * So unusual names are refused, and a literal's `value` keeps only its letters.
 */
export function sanitizeTree(tree: unknown): void {
  if (typeof tree !== "object" || tree === null) return;
  const node = tree as TemplateNode;
  const { typename, value, lineno } = node;
  const text = String(value);
  const refuse = (reason: string): never => {
    throw Object.assign(new Error(reason), { lineno: lineno + 1 });
  };
  if (ASYNC_TAG.test(typename)) refuse('"asyncEach", "asyncAll" and "ifAsync" don\'t work here, but "for" and "if" do');
  // Variables are looked up in a plain object, so `valueOf()` would expose the engine.
  const isOddName = typename === "Symbol" && (!PLAIN_NAME.test(text) || text in Object.prototype);
  // As a key, `"__proto__"` would expose a list's methods, which could then be called on anything.
  if (isOddName || (typename === "Literal" && text === "__proto__"))
    refuse(`"${text}" is no name that a template can use`);
  if (typename === "Literal" && (typeof value === "string" || value instanceof RegExp)) {
    node.code ??= typeof value === "string" ? JSON.stringify(value) : text;
    const name = text.replace(/[^\p{L}\p{N}]/gu, "_");
    node.value = name in Object.prototype ? `${name}_` : name;
  }
  for (const child of Object.values(node)) sanitizeTree(child);
}
