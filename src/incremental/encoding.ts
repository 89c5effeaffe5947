import { Handle, isPlainObject } from "./fingerprint.ts";

// A stored value is JSON in which every text has a first character that says what it is.
const [TEXT, HANDLE, UNDEFINED] = ["'", "@", "?"];
const HANDLE_TEXT = /"@(\d+)"(?!:)/g;

export function encodeValue(root: unknown, indexOf: (handle: Handle) => number): string {
  const toJson = (value: unknown): unknown => {
    if (typeof value === "string") return TEXT + value;
    if (value === undefined) return UNDEFINED;
    if (value === null || typeof value === "boolean" || Number.isFinite(value)) return value;
    if (value instanceof Handle) return HANDLE + indexOf(value);
    if (Array.isArray(value)) return value.map(toJson);
    if (!isPlainObject(value) || Object.hasOwn(value, "__proto__"))
      throw new TypeError(`A stored value must be JSON or handles, but it holds ${String(value).slice(0, 80)}`);
    const json = { ...value };
    for (const key in json) json[key] = toJson(json[key]);
    return json;
  };
  return JSON.stringify(toJson(root));
}

export function decodeValue(encoded: string, handleAt: (index: number) => Handle): unknown {
  const fromJson = (json: unknown): unknown => {
    if (typeof json === "string") {
      if (json[0] === HANDLE) return handleAt(Number(json.slice(1)));
      return json === UNDEFINED ? undefined : json.slice(1);
    }
    if (Array.isArray(json)) return json.map(fromJson);
    if (isPlainObject(json)) for (const key in json) json[key] = fromJson(json[key]);
    return json;
  };
  return fromJson(JSON.parse(encoded));
}

/** The indexes of the handles in any number of encoded values. */
export function* handlesIn(encoded: string): Generator<number> {
  for (const [, index] of encoded.matchAll(HANDLE_TEXT)) yield Number(index);
}
