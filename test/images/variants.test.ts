import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { openPage, serveSite } from "../support/browser.ts";
import { bodyAt, filesHolding, pageAt } from "../support/html.ts";
import { buildOnDisk, buildVault, readTree, type TestVault } from "../support/vault.ts";
import { located, picture, SECRET, withChunk } from "./pictures.ts";

const photo = await picture(1500, 300).jpeg({ quality: 95 }).toBuffer();
const variantsOf = (site: TestVault) => [...readTree(site.out)].filter(([path]) => path.includes("/images/"));
const cachedOf = (site: TestVault) => [...readTree(site.cacheDir).keys()].filter((path) => path.endsWith(".webp"));

test("an embed has its size and WebP widths up to its own, and keeps what the author wrote", async () => {
  const site = await buildOnDisk({ "a.md": "![[p.jpg]] ![[p.jpg|120]] ![[p.jpg#icon|80x40]]", "p.jpg": photo });
  const images = bodyAt(site, "/a/").all("img");
  expect(images.map((image) => ["src", "width", "height", "sizes"].map((name) => image.attribute(name)))).toEqual([
    ["../p.jpg", "1500", "300", "(max-width: 41rem) 100vw, 41rem"],
    ["../p.jpg", "120", "24", "(max-width: 120px) 100vw, 120px"],
    ["../p.jpg#icon", "80", "40", "(max-width: 80px) 100vw, 80px"],
  ]);
  const choices = images[0]!.attribute("srcset")!.split(", ");
  expect(choices.map((choice) => choice.split(" ")[1])).toEqual(["320w", "660w", "1320w"]);
  for (const [url, descriptor] of choices.map((choice) => choice.split(" "))) {
    const { format, width } = await sharp(join(site.out, "a", url!)).metadata();
    expect([format, `${width}w`]).toEqual(["webp", descriptor]);
  }

  const { page } = await openPage(`${await serveSite(site.out)}a/`, { viewport: { width: 360, height: 700 } });
  const shown = await page
    .locator("article img")
    .first()
    .evaluate(async (image: HTMLImageElement) => {
      await image.decode();
      return [image.currentSrc.replace(/.*-/, ""), Math.round(image.width / image.height), image.loading];
    });
  expect(shown).toEqual(["660.webp", 5, "lazy"]);
});

test("a cover has one small variant, and a linked or encrypted picture has none", async () => {
  const site = await buildVault({
    "beds/a.md": "---\ncover: p.jpg\n---\n[[q.jpg]]",
    "b.md": "---\npassword: open sesame\n---\n![[q.jpg]] ![[r.jpg]]",
    "p.jpg": photo,
    "q.jpg": await picture(700, 300).jpeg({ quality: 95 }).toBuffer(),
    "r.jpg": await picture(800, 300).jpeg({ quality: 95 }).toBuffer(),
  });
  const cover = pageAt(site, "/beds/").one(".page-list img").attribute("src")!;
  expect(cover).toMatch(/-320\.webp$/);
  expect(variantsOf(site).map(([path]) => `../${path}`)).toEqual([cover]);
});

test("a small file has no variants, and the original stands for the widths that would save little", async () => {
  const site = await buildVault({
    "a.md": "![[small.jpg]] ![[p.webp]]",
    "small.jpg": await picture(700, 100).jpeg().toBuffer(),
    "p.webp": await picture(1000, 600).webp({ quality: 90 }).toBuffer(),
  });
  const [small, webp] = bodyAt(site, "/a/").all("img");
  expect([small!.attribute("width"), small!.attribute("srcset")]).toEqual(["700", undefined]);
  expect(webp!.attribute("srcset")).toMatch(/-320\.webp 320w, \S+-660\.webp 660w, \.\.\/p\.webp 1000w$/);
});

test("no variant weighs more than its original", async () => {
  // Noise in four greys is light as a PNG and heavy as a WebP.
  const noise = createHash("shake256", { outputLength: 660 * 400 })
    .digest()
    .map((byte) => (byte >> 6) * 85);
  const png = await sharp(noise, { raw: { width: 660, height: 400, channels: 1 } })
    .png({ colours: 4 })
    .toBuffer();
  const padded = withChunk(png, "tEXt", `Comment\0${SECRET}`);
  const site = await buildVault({ "a.md": "![[p.png]]", "p.png": padded });
  expect(variantsOf(site)).toHaveLength(2);
  for (const [, bytes] of variantsOf(site)) expect(bytes.length).toBeLessThanOrEqual(png.length);
  expect(filesHolding(site, SECRET)).toEqual([]);
});

test.each([1, 6])(
  "broken pixels behind a sound header stop nothing and keep no location, turned %i",
  async (orientation) => {
    const png = await located(800, 600).withMetadata({ orientation }).png().toBuffer();
    const pixelsAt = png.indexOf("IDAT") + 100;
    const site = await buildVault({ "a.md": "![[p.png]]", "p.png": png.fill(255, pixelsAt, pixelsAt + 1000) });
    const published = readTree(site.out).get("p.png")!;
    expect(variantsOf(site).length).toBeGreaterThan(0);
    for (const [, bytes] of variantsOf(site)) expect(bytes.equals(published)).toBe(true);
    expect(filesHolding(site, SECRET)).toEqual([]);
  },
);

test("a variant is the same whichever others are made", async () => {
  const cover = await buildVault({ "beds/a.md": "---\ncover: p.jpg\n---\n", "p.jpg": photo });
  const embed = await buildVault({ "a.md": "![[p.jpg]]", "p.jpg": photo });
  expect(variantsOf(embed)).toContainEqual(variantsOf(cover)[0]);
});

test("a rebuild follows a changed picture, mends a damaged cache, and forgets a withdrawn picture", async () => {
  const site = await buildOnDisk({
    "a.md": "![[b]]",
    "b.md": "![[p.jpg]] ![[same.jpg]]",
    "p.jpg": photo,
    "same.jpg": photo,
  });
  const first = variantsOf(site);
  expect(cachedOf(site)).toHaveLength(3);
  for (const path of cachedOf(site)) writeFileSync(join(site.cacheDir, path), "damaged");
  rmSync(site.out, { recursive: true });
  await site.build();
  expect(variantsOf(site)).toEqual(first);

  site.write({ "p.jpg": await picture(500, 100).jpeg().toBuffer() });
  await site.build();
  expect(bodyAt(site, "/a/").one('img[src="../p.jpg"]').attribute("width")).toBe("500");

  site.write({ "b.md": "No pictures" });
  await site.build();
  expect([variantsOf(site), cachedOf(site)]).toEqual([[], []]);
});

test("sharp loads only for a picture that is not in the cache", async () => {
  const site = await buildOnDisk({ "a.md": "![[p.jpg]]", "p.jpg": photo });
  const report = `process.on("exit", () => console.log(process.report.getReport().sharedObjects.join()))`;
  const loadsSharp = (...flags: string[]) => {
    const command = [join(import.meta.dirname, "../../dist/coldframe.js"), "build", site.vault, ...flags];
    const places = ["--out", site.out, "--cache-dir", site.cacheDir];
    const { status, stdout } = spawnSync(process.execPath, [
      `--import=data:text/javascript,${report}`,
      ...command,
      ...places,
    ]);
    expect(status).toBe(0);
    return /sharp[^,]*\.node/.test(stdout.toString());
  };
  expect(loadsSharp("--clean")).toBe(true);
  rmSync(site.out, { recursive: true });
  expect(loadsSharp()).toBe(false);
  site.write({ "coldframe.yaml": "images: { optimize: false }" });
  expect(loadsSharp("--clean")).toBe(false);
  expect(variantsOf(site)).toEqual([]);
});
