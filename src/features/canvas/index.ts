import type { Feature } from "../feature.ts";

/** `.canvas` files, as boards that readers can pan and zoom. */
export const canvas: Feature = {
  name: "canvas",
  classes: ["canvas-wrapper", "canvas-embed", "mod-canvas"],
  files: [
    {
      kind: "canvas",
      embed: { className: "canvas-embed", form: "framed" },
      compile: async (text, _firstLine, compiler) => (await import("./compile.ts")).compileCanvas(text, compiler),
    },
  ],
  browser: { styles: "canvas.css", script: "mount.ts" },
};
