import nunjucks from "nunjucks";

interface Frame {
  variables: Record<string, unknown>;
  set(name: string, value: unknown, resolveUp?: boolean): void;
}

const LOOP_FIELDS = new Map(
  ["index", "index0", "revindex", "revindex0", "first", "last", "length"].map((field) => [`loop.${field}`, field]),
);

/** Each turn of a `for` loop sets eight variables, and Nunjucks splits every name at its dots. This does the same without. */
export function speedUpLoops(): void {
  const { prototype } = (nunjucks.runtime as unknown as { Frame: { prototype: Frame } }).Frame;
  const { set } = prototype;
  prototype.set = function (name, value, resolveUp): void {
    const field = LOOP_FIELDS.get(name);
    if (resolveUp || (field === undefined && name.includes("."))) set.call(this, name, value, resolveUp);
    else if (field === undefined) this.variables[name] = value;
    else ((this.variables.loop ||= {}) as Frame["variables"])[field] = value;
  };
}
