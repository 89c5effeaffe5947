/**
 * An object that stands for something by its name, and whose fields read derived values. Two values that hold the
 * same handle are equal, whatever its fields give.
 */
export abstract class Handle {
  /** A registered kind, a colon, and what that kind needs to make the handle again. */
  readonly id: string;
  #fingerprint: number | undefined;

  constructor(id: string) {
    this.id = id;
  }

  static fingerprintOf(handle: Handle): number {
    return (handle.#fingerprint ??= fingerprint(handle.id));
  }
}

const Mark = { undefined: 1, null: 2, true: 3, false: 4, number: 5, string: 6, list: 7, object: 8, handle: 9, end: 10 };
const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);
let low = 0;
let high = 0;

/** 53 bits that stand for plain data, handles, maps and sets. Order counts. */
export function fingerprint(value: unknown): number {
  const [outerLow, outerHigh] = [low, high];
  low = 0x2545f491;
  high = 0x4f6cdd1d;
  add(value);
  mix(Mark.end);
  const result = (high >>> 11) * 2 ** 32 + (low >>> 0);
  [low, high] = [outerLow, outerHigh];
  return result;
}

function mix(word: number): void {
  const a = Math.imul(low ^ word, 0x9e3779b1);
  const b = Math.imul(high ^ word, 0x85ebca6b);
  low = a ^ (a >>> 15);
  high = (b ^ (b >>> 13)) + low;
  high |= 0;
}

function addNumber(mark: number, number: number): void {
  float[0] = number;
  mix(mark);
  mix(halves[0]!);
  mix(halves[1]!);
}

function addText(text: string): void {
  mix((text.length << 4) | Mark.string);
  const pairs = text.length & ~1;
  for (let at = 0; at < pairs; at += 2) mix(text.charCodeAt(at) | (text.charCodeAt(at + 1) << 16));
  if (pairs < text.length) mix(text.charCodeAt(pairs));
}

function add(value: unknown): void {
  if (typeof value === "string") return addText(value);
  if (typeof value === "number") return addNumber(Mark.number, value);
  if (typeof value === "boolean") return mix(value ? Mark.true : Mark.false);
  if (value === undefined || value === null) return mix(value === null ? Mark.null : Mark.undefined);
  if (value instanceof Handle) return addNumber(Mark.handle, Handle.fingerprintOf(value));
  if (Array.isArray(value) || value instanceof Map || value instanceof Set || value instanceof Uint8Array) {
    mix(Mark.list);
    for (const item of value) add(item);
  } else if (isPlainObject(value)) {
    mix(Mark.object);
    for (const key in value) {
      addText(key);
      add(value[key]);
    }
  } else {
    // A function or a class could hide state, and then two different values would pass for equal.
    throw new TypeError(`A derived value must be plain data or opaque, but it holds ${String(value).slice(0, 80)}`);
  }
  mix(Mark.end);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
