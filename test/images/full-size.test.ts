import { readFileSync } from "node:fs";
import sharp, { type Sharp } from "sharp";
import { expect, test } from "vitest";
import { Pipeline } from "../../src/build/pipeline.ts";
import { findBuildFolders } from "../../src/build/folders.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { decode, encodeFullSize, encodeVariant } from "../../src/images/codec.ts";
import { locationNotices } from "../../src/publish/leaks/locations.ts";
import { bodyAt, filesHolding } from "../support/html.ts";
import { buildOnDisk, buildVault, readTree, type TestVault } from "../support/vault.ts";
import { animation, located, picture, SECRET, withChunk, withGps } from "./pictures.ts";

const pixelsOf = (bytes: Uint8Array) => sharp(bytes, { animated: true }).raw().toBuffer();
const embedAll = (files: object) => ({ ...files, "a.md": `![[${Object.keys(files).join("]] ![[")}]]` });

function planOf({ host, vault, out, cacheDir }: TestVault) {
  const options = { vault, out, cacheDir };
  return new Pipeline(host, findBuildFolders(host, options), options).run();
}

async function noticesOf(site: TestVault) {
  const notices = await locationNotices(await planOf(site), []);
  return Object.fromEntries(notices.map(({ file, message }) => [file, /holds|may hold/.exec(message)![0]]));
}

test("metadata and trailing data go, and no pixel, frame or colour changes", async () => {
  const gif = await animation().gif().toBuffer();
  const files = {
    "a.jpg": Buffer.concat([await located().withIccProfile("p3").jpeg().toBuffer(), Buffer.from(SECRET)]),
    "b.jpg": await located().jpeg({ progressive: true }).toBuffer(),
    "c.png": withChunk(await located().png().toBuffer(), "tEXt", `Comment\0${SECRET}`),
    "d.webp": await located().webp().toBuffer(),
    "e.webp": await withGps(animation()).webp().toBuffer(),
    "f.gif": Buffer.concat([gif.subarray(0, -1), Buffer.from(`!\xfe\x05${SECRET}\0;`, "latin1")]),
    "misnamed.png": await located().jpeg().toBuffer(),
  };
  const site = await buildVault(embedAll(files));
  const built = readTree(site.out);
  expect(filesHolding(site, SECRET)).toEqual([]);
  for (const [name, bytes] of Object.entries(files))
    expect((await pixelsOf(built.get(name)!)).equals(await pixelsOf(bytes)), name).toBe(true);
  expect((await sharp(built.get("a.jpg")).metadata()).hasProfile).toBe(true);
  expect(await noticesOf(site)).toEqual({});
});

test.each(["jpeg", "png", "webp", "tiff", "avif"] as const)("a %s is turned upright in its format", async (format) => {
  const bytes = await located().withMetadata({ orientation: 6 }).toFormat(format).toBuffer();
  const site = await buildVault({ "a.md": `[[p.${format}]]`, [`p.${format}`]: bytes });
  const built = sharp(readTree(site.out).get(`p.${format}`));
  const { width, height, orientation = 1, exif, xmp, format: found } = await built.metadata();
  expect([width, height, orientation, exif, xmp]).toEqual([40, 60, 1, undefined, undefined]);
  expect(found).toBe(format === "avif" ? "heif" : format);
  expect((await built.raw().toBuffer())[0]).toBeGreaterThan(150);
  expect(filesHolding(site, SECRET)).toEqual([]);
});

test.each([
  ["a wide gamut", (image: Sharp) => image.withIccProfile("p3").jpeg()],
  ["printing inks", (image: Sharp) => image.toColourspace("cmyk").withIccProfile("cmyk").jpeg()],
  ["16 bits", (image: Sharp) => image.toColourspace("rgb16").withIccProfile("p3").png()],
])("a picture in %s keeps its colours when it is turned or made smaller", async (_, encode) => {
  const source = sharp({ create: { width: 16, height: 8, channels: 3, background: "#c83c1e" } });
  const bytes = await encode(source.withMetadata({ orientation: 6 })).toBuffer();
  const wanted = await pixelsOf(bytes);
  for (const made of [
    await encodeFullSize(nodeHost.codec, bytes),
    await encodeVariant(nodeHost.codec, (await decode(nodeHost.codec, bytes, 8))!, 4),
  ]) {
    const found = await pixelsOf(made!);
    for (const channel of [0, 1, 2]) expect(Math.abs(found[channel]! - wanted[channel]!)).toBeLessThan(5);
  }
});

test("every way of publishing a picture removes its location", async () => {
  const names = ["linked", "cover", "raw", "included", "logo", "favicon"].map((name) => `${name}.jpg`);
  const photo = await located().jpeg().toBuffer();
  const site = await buildVault({
    ...Object.fromEntries([...names, "sealed.jpg"].map((name) => [name, photo])),
    "coldframe.yaml": "include: [included.jpg]\nlogo: logo.jpg",
    "a.md": '---\ncover: cover.jpg\n---\n[[linked.jpg]] <img src="raw.jpg">',
    "b.md": "---\npassword: open sesame\n---\n![[sealed.jpg]]",
  });
  const built = readTree(site.out);
  expect([...built.keys()]).toEqual(expect.arrayContaining(names));
  expect(filesHolding(site, SECRET)).toEqual([]);
  const [, sealed] = [...built].find(([path]) => path.includes("/locked/"))!;
  const nonceAndTag = 28;
  expect(sealed.length).toBe(built.get("linked.jpg")!.length + nonceAndTag);
});

test("clean files, animations, SVG and unreadable files are copied, with no variants", async () => {
  const photo = await located(800, 600).jpeg().toBuffer();
  const files = {
    "clean.png": await picture(8, 8).png().toBuffer(),
    "moving.png": withChunk(await picture(400, 20).png().toBuffer(), "acTL", "\0\0\0\x01\0\0\0\0"),
    "moving.gif": await animation().gif().toBuffer(),
    "shape.svg": Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'),
    "cut.jpg": photo.subarray(0, photo.length / 2),
    "empty.png": Buffer.of(),
  };
  const site = await buildVault(embedAll(files));
  const built = readTree(site.out);
  for (const [name, bytes] of Object.entries(files)) expect(built.get(name)!.equals(bytes), name).toBe(true);
  expect(bodyAt(site, "/a/").all("img[srcset]")).toEqual([]);
  expect(bodyAt(site, "/a/").one('img[src*="moving.gif"]').attribute("height")).toBe("20");
  expect(await noticesOf(site)).toEqual({ "cut.jpg": "holds", "empty.png": "may hold" });
});

test("with optimize off all is copied, and the files that hold a location or may are named", async () => {
  const gps = await withGps(picture(800, 40)).jpeg().toBuffer();
  const site = await buildOnDisk({
    ...embedAll({
      "gps.jpg": gps,
      "gps.webp": await withGps(picture(8, 8)).webp().toBuffer(),
      "xmp.png": withChunk(await picture(8, 8).png().toBuffer(), "iTXt", "XML\0\0\0\0\0<exif:GPSLatitude>"),
      "camera.jpg": await picture(8, 8)
        .withExif({ IFD0: { Make: "Acme" } })
        .jpeg()
        .toBuffer(),
      "phone.mov": Buffer.from("\0\0\0\x1e\xa9xyz\0\x12\x15\xc7+51.5000-000.1200/", "latin1"),
      "clip.mp4": "video",
      "photo.heic": "photo",
      "manual.txt": "exif:GPSLatitude is a tag",
    }),
    "coldframe.yaml": "images: { optimize: false }\nlogo: logo.jpg",
    "b.md": "---\npassword: open sesame\n---\n![[sealed.jpg]]",
    ...{ "logo.jpg": gps, "sealed.jpg": gps, "unused.jpg": gps },
  });
  expect(readFileSync(`${site.out}/gps.jpg`).equals(gps)).toBe(true);
  expect(bodyAt(site, "/a/").all("img[srcset]")).toEqual([]);
  const holding = ["gps.jpg", "gps.webp", "xmp.png", "phone.mov", "logo.jpg", "sealed.jpg"];
  expect(await noticesOf(site)).toEqual({
    ...Object.fromEntries(holding.map((name) => [name, "holds"])),
    "clip.mp4": "may hold",
    "photo.heic": "may hold",
  });
});
