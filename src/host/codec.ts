/**
 * Reads and writes pictures. Each call resolves to undefined for a file that it cannot read,
 * and rejects with a `CodecMissingError` if the codec itself does not load.
 */
export interface Codec {
  readHeader(bytes: Uint8Array): Promise<PictureHeader | undefined>;
  /** Upright and in sRGB, at most this wide. With a `height`, stretched to exactly that size. */
  decode(bytes: Uint8Array, width: number, height?: number): Promise<Pixels | undefined>;
  /** At most this wide. `effort` runs from 0 to 6. */
  encodeWebp(
    pixels: Pixels,
    width: number,
    options: { quality: number; effort: number },
  ): Promise<Uint8Array | undefined>;
  /** In the same format and size, upright, and with no metadata but its colour profile. */
  encodeAgain(bytes: Uint8Array, options: { isLosslessWebp: boolean }): Promise<Uint8Array | undefined>;
}

export interface PictureHeader {
  /** Such as `jpeg`, `png`, `webp`, `gif`, `tiff` or `heif`. */
  format: string;
  /** As it is stored. */
  width: number;
  height: number;
  /** As it is shown, after any rotation. */
  shown: { width: number; height: number };
  isUpright: boolean;
  /** Frames or pages. */
  pages: number;
  /** EXIF or XMP. */
  hasMetadata: boolean;
}

export interface Pixels {
  data: Uint8Array;
  width: number;
  height: number;
  channels: 1 | 2 | 3 | 4;
}

export class CodecMissingError extends Error {}
