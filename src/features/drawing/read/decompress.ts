import lzString from "lz-string";
import { fromBase64 } from "#bytes";
import { DrawingError } from "../error.ts";

const MAX_CHARACTERS = 64_000_000;

/** The plugin's `compressed-json`. Empty if it is damaged. */
export function decompress(block: string): string {
  const base64 = block.replace(/\s+/g, "");
  const length = unpackedLength(fromBase64(`${base64.replaceAll("=", "")}A`));
  if (length > MAX_CHARACTERS)
    throw new DrawingError(`It holds more than ${MAX_CHARACTERS / 1e6} MB of data. Split it into smaller drawings.`);
  return length > 0 && /^[A-Za-z\d+/]+={0,3}$/.test(base64) ? (lzString.decompressFromBase64(base64) ?? "") : "";
}

/**
 * lz-string has no size limit, and a megabyte can unpack to gigabytes. This measures the output without building it.
 */
function unpackedLength(bytes: Uint8Array): number {
  let at = 0;
  const read = (bits: number): number => {
    let value = 0;
    for (let bit = 0; bit < bits; bit++, at++) value |= (((bytes[at >> 3] ?? 0) >> (7 - (at & 7))) & 1) << bit;
    return value;
  };

  // The first three codes announce a character of 8 bits, one of 16 bits, and the end.
  const lengths = [0, 0, 0];
  let [total, previous] = [0, 0];
  while (at < bytes.length * 8 && total <= MAX_CHARACTERS) {
    let code = read(32 - Math.clz32(lengths.length));
    if (code === 2) return total;
    if (code < 2) {
      read(code === 0 ? 8 : 16);
      code = lengths.push(1) - 1;
    }
    if (code > lengths.length || (code === lengths.length && previous === 0)) return 0;
    const length = lengths[code] ?? previous + 1;
    if (previous > 0) lengths.push(previous + 1);
    total += length;
    previous = length;
  }
  return total > MAX_CHARACTERS ? total : 0;
}
