import lzString from "lz-string";
import { expect, test } from "vitest";
import { decompress } from "../../../src/features/drawing/read/decompress.ts";
import { draw, note, scene, shape, text } from "./support.ts";

const points = [
  [0, 0],
  [80, 10],
  [40, 60],
  [0, 0],
];
const linesOf = (svg: string) => [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map((match) => match[1]);

test("plain, compressed and bare drawings give the same picture", async () => {
  const data = scene([shape("ellipse"), text("Schuppen 小屋")]);
  const { svg } = await draw(data);
  expect(linesOf(svg)).toEqual(["Schuppen 小屋"]);
  expect((await draw(note(data))).svg).toBe(svg);
  expect((await draw(note(data, "", { compressed: true }).replaceAll("\n", "\r\n"))).svg).toBe(svg);
});

test("the closing fence may stand on the last line of the data", async () => {
  const source = note(scene([text("Shed")]), "", { compressed: true }).replace(/\n+```\n%%/, "```\n%%");
  expect((await draw(source)).text).toBe("Shed\n");
});

test("a solid ellipse, whose outline goes round twice, is filled", async () => {
  const { svg } = await draw(scene([shape("ellipse", { fillStyle: "solid", backgroundColor: "red" })]));
  expect(svg).toContain('fill="#ff0000"');
  expect(svg).not.toContain("evenodd");
});

test("texts of every length survive the check of their size", () => {
  for (let length = 1; length < 300; length++) {
    const typed = Array.from({ length }, (_, at) => "aaé小b"[(at * at + length) % 5]).join("");
    expect(decompress(lzString.compressToBase64(typed))).toBe(typed);
  }
});

test("data that would unpack to hundreds of megabytes is refused", async () => {
  // The letter a, and then each time the newest code, which stands for one letter more.
  const bits = (value: number, count: number) => [...value.toString(2).padStart(count, "0")].reverse().join("");
  let stream = bits(0, 2) + bits(97, 8);
  for (let code = 4; code < 30_000; code++) stream += bits(code, 32 - Math.clz32(code));
  const block = Buffer.from(stream.match(/.{8}/g)!.map((byte) => parseInt(byte, 2))).toString("base64");
  const { problems } = await draw(`# Drawing\n\`\`\`compressed-json\n${block}\n\`\`\``);
  expect(problems).toMatchObject([{ line: 3, message: expect.stringContaining("64 MB") }]);
});

test("every shape and fill is drawn the same each time, even with a seed of 0", async () => {
  const elements = ["rectangle", "diamond", "ellipse", "line", "arrow", "freedraw"].flatMap((type) =>
    ["dots", "hachure", "cross-hatch", "zigzag", "solid"].flatMap((fillStyle) =>
      [null, { type: 2 }].map((roundness) =>
        shape(type, { seed: 0, points, fillStyle, roundness, backgroundColor: "red" }),
      ),
    ),
  );
  const { svg, problems } = await draw(scene(elements));
  expect(problems).toEqual([]);
  expect(svg.match(/<path/g)!.length).toBeGreaterThanOrEqual(2 * elements.length);
  expect(svg).not.toMatch(/NaN| id=/);
  expect((await draw(scene(elements))).svg).toBe(svg);
});

test("each arrowhead looks different", async () => {
  const heads =
    "arrow bar circle circle_outline triangle triangle_outline diamond diamond_outline crowfoot_one crowfoot_many crowfoot_one_or_many cardinality_exactly_one cardinality_zero_or_one cardinality_zero_or_many";
  const names = [null, ...heads.split(" ")];
  const drawn = await Promise.all(names.map((endArrowhead) => draw(scene([shape("arrow", { endArrowhead })]))));
  expect(new Set(drawn.map(({ svg }) => svg)).size).toBe(names.length);
});

test("the picture has room for a turned shape", async () => {
  const { svg } = await draw(
    scene([shape("rectangle", { width: 299.5, height: 19.5, strokeWidth: 0, angle: Math.PI / 2 })]),
  );
  expect(svg).toContain('viewBox="0 0 40 320"');
});

test("huge hatched shapes stay small", async () => {
  const huge = { width: 9e6, height: 9e6, strokeWidth: 0.01, fillStyle: "cross-hatch", backgroundColor: "red" };
  const { svg } = await draw(scene([shape("rectangle", huge), shape("diamond", { ...huge, roundness: { type: 2 } })]));
  expect(svg).toContain('fill="#ff0000"');
  expect(svg.length).toBeLessThan(100_000);
});

test("bad values stay out of the markup, and a bad element spoils no other", async () => {
  const odd = '"><script>xyzzy';
  const bad = { strokeColor: odd, backgroundColor: "url(xyzzy)", opacity: odd, angle: odd, link: "java\nscript:xyzzy" };
  const { svg, problems } = await draw(
    scene([null, shape("ellipse", { x: 1e300 }), shape("diamond", bad), text("a <b> c")]),
  );
  expect(svg).not.toMatch(/xyzzy|NaN/);
  expect(linesOf(svg)).toEqual(["a &lt;b&gt; c"]);
  expect(problems.map(({ code }) => code)).toEqual(["drawing-element", "drawing-element"]);
});

test("saved line breaks are kept, and text that was edited in the note is wrapped anew", async () => {
  const label = text("one\ntwo three", { id: "labelled", rawText: "one two three", containerId: "box" });
  const data = scene([shape("rectangle", { id: "box" }), label]);
  expect(linesOf((await draw(data)).svg)).toEqual(["one", "two three"]);
  const edited = await draw(note(data, "## Text Elements\nleeks and onions ^labelled\n"));
  expect(linesOf(edited.svg)).toEqual(["leeks and", "onions"]);
  expect(edited.text).toBe("leeks and onions\n");
});

test("a text that seems to hold the end of an entry stays whole", async () => {
  const data = scene([text("x ^2\n\ny", { id: "exponent" })]);
  expect((await draw(note(data, "## Text Elements\nx ^2\n\ny ^exponent\n"))).text).toBe("x ^2\n\ny\n");
});

test("a formula fills the height of its box", async () => {
  // A fraction is about two ems high.
  const { svg } = await draw(
    note(scene([shape("image", { fileId: "f" })]), "## Embedded Files\nf: $$\\frac{a}{b}$$\n"),
  );
  expect(Number(/formula" style="font-size:([\d.]+)px/.exec(svg)![1])).toBeCloseTo(30, -1);
});

test("colours follow the mode, except on a picture", async () => {
  const image = shape("image", { fileId: "f", x: -10, y: -10, width: 500, height: 500 });
  const black = shape("rectangle", { strokeColor: "#000" });
  const files = "## Embedded Files\nf: [[a.png]]\n";
  expect((await draw(note(scene([black, image]), files))).svg).toContain("light-dark(#000000,#ededed)");
  expect((await draw(note(scene([image, black]), files))).svg).toContain('stroke="#000000" stroke-width');
});
