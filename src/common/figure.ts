export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A tenth of a pixel is finer than anyone sees. */
export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** A hex colour is safe to write into CSS. */
export function isHexColor(text: string): boolean {
  return /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(text);
}
