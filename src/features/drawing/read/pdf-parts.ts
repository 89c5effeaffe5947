import { warning } from "../../../common/diagnostic.ts";
import type { Destination } from "../links.ts";
import type { Scene } from "./scene.ts";

const MESSAGE =
  "A part of a PDF is left out of this drawing, because showing it would publish the whole file. Put a picture of that part in its place, or link to the PDF if all of it may be public.";

/** Whether the target is a page or an area of a PDF in the vault. Such a part is left out, with a warning. */
export function holdsBackPdfPart(to: Destination | undefined, scene: Scene): boolean {
  if (typeof to !== "object" || !to.fragment || !/\.pdf$/i.test(to.path.trim())) return false;
  if (!scene.problems.some(({ code }) => code === "drawing-pdf"))
    scene.problems.push(warning("drawing-pdf", MESSAGE, { line: to.line }));
  return true;
}
