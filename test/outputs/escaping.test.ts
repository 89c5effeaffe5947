import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { addressesOf, bodyAt } from "../support/html.ts";
import { buildOnDisk, buildVault, DiskVault, PNG, readTree, textsOf } from "../support/vault.ts";

const FILES = { "index.md": "Hello.", "Beds/Kale.md": "![[kale.png]]", "kale.png": PNG };

it("writes nothing when nothing changed, and never touches the vault", async () => {
  const site = await buildVault(FILES);
  expect(await site.build()).toMatchObject({ pages: site.report.pages, written: 0, removed: 0 });
  expect(await site.build({ clean: true })).toMatchObject({ written: 0, removed: 0 });
  expect(Object.fromEntries(readTree(site.vault))).toEqual(
    Object.fromEntries(Object.entries(FILES).map(([path, content]) => [path, Buffer.from(content)])),
  );
});

it("removes its own stale files and no others, even after the cache is lost", async () => {
  const site = await buildOnDisk(FILES);
  mkdirSync(join(site.out, "mine"));
  for (const path of ["CNAME", "mine/index.html", "beds/notes.txt"]) writeFileSync(join(site.out, path), "mine");
  rmSync(site.cacheDir, { recursive: true, force: true });
  site.remove("Beds");
  expect((await site.build()).removed).toBeGreaterThanOrEqual(3);
  expect(addressesOf(site)).toEqual(["/", "/CNAME", "/beds/notes.txt", "/mine/"]);
  expect(existsSync(join(site.out, "beds/kale"))).toBe(false);
});

it("restores a page that was deleted from the output", async () => {
  const site = await buildOnDisk(FILES);
  rmSync(join(site.out, "index.html"));
  expect((await site.build()).written).toBe(1);
  expect(bodyAt(site, "/").text).toBe("Hello.");
});

it("names no path in its record", async () => {
  const record = (await buildVault(FILES)).read(".coldframe-files");
  expect(record).toMatch(/^[\da-f]+$/m);
  expect(record).not.toMatch(/kale|beds/);
});

it("lets a file take the place of a folder", async () => {
  const site = await buildVault({ "index.md": "[[Licence]]", "Licence.md": "" });
  site.remove("Licence.md");
  site.write({ "index.md": "", Licence: "text", "coldframe.yaml": "include: [Licence]" });
  await site.build();
  expect(site.read("licence")).toBe("text");
});

it("doesn't read an output folder inside the vault as part of it", async () => {
  const site = await buildVault({ ...FILES, "coldframe.yaml": 'include: ["*.png"]' });
  const out = join(site.vault, "public");
  await site.build({ out });
  expect(await site.build({ out })).toMatchObject({ written: 0, removed: 0 });
  expect(textsOf(out)).toEqual(textsOf(site.out));
});

it("refuses to overwrite a file that it did not write, and writes nothing", async () => {
  const site = new DiskVault(FILES);
  mkdirSync(site.out);
  writeFileSync(join(site.out, "index.html"), "mine");
  await expect(site.build()).rejects.toThrow(/would overwrite "index.html"/);
  expect([...readTree(site.out)]).toEqual([["index.html", Buffer.from("mine")]]);
});
