import { extensionOf } from "../vault/paths.ts";

const RASTER = new Set("apng avif gif jfif jpe jpeg jpg png tif tiff webp".split(" "));

/** Whether the name is that of a picture that the codec should be able to read. */
export function isRaster(path: string): boolean {
  return RASTER.has(extensionOf(path));
}
