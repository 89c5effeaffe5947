import { expect, test } from "vitest";
import { filesHolding } from "../../support/html.ts";
import { buildVault } from "../../support/vault.ts";
import { note, scene, shape, text } from "./support.ts";

const PART = "[[Lease.pdf#page=1&rect=1,1,9,9]]";

test.each([
  ["an embedded file", shape("image", { fileId: "part", link: PART })],
  ["an embeddable", shape("embeddable", { link: "[[Lease.pdf#page=2]]" })],
  ["a transclusion", text(`See !${PART}`, { link: PART })],
])("a part of a PDF as %s publishes neither the file nor its name", async (_name, element) => {
  const site = await buildVault({
    "Plot.md": note(scene([element]), `## Embedded Files\npart: ${PART}\n`),
    "Lease.pdf": "%PDF-1.4 plugh",
  });
  for (const word of ["plugh", "Lease", "lease.pdf"]) expect(filesHolding(site, word)).toEqual([]);
  expect(JSON.stringify(site.report).match(/drawing-pdf/g)).toHaveLength(1);
});

test("a typed link to a page of a PDF publishes it", async () => {
  const site = await buildVault({ "Plot.md": note(scene([text("[[Lease.pdf#page=2]]")])), "Lease.pdf": "%PDF-1.4" });
  expect(site.read("/lease.pdf")).toBe("%PDF-1.4");
});
