import type { Page } from "playwright-core";
import { beforeAll, expect, it } from "vitest";
import { board, fileCard, node, textCard } from "../features/canvas/board.ts";
import { openPage, poll, serveSite } from "../support/browser.ts";
import { previewVault } from "../support/preview.ts";
import { buildOnDisk } from "../support/vault.ts";
import { violationsIn } from "./audit.ts";

const PROSE = "A line.\n\n".repeat(60);

let root: string;
beforeAll(async () => {
  const site = await buildOnDisk({
    // On a slow machine, a link's preview would open and cover what a test looks at next.
    "coldframe.yaml": "panels: { previews: false }",
    "Map.canvas": board(
      [
        textCard("long", `${PROSE}[[Log|deep link]]`, { width: 300, height: 300, color: "1" }),
        textCard("far", "[[Log|far link]]", { x: 2400, y: 1400, color: "#ffff00" }),
        fileCard("inner", "Inner.canvas", { x: 1000, y: 600, width: 500, height: 400 }),
        node("web", { type: "link", url: "https://example.com/", y: 1400 }),
        node("group", { type: "group", label: "Bed", x: -20, y: -20, width: 340, height: 340, color: "6" }),
      ],
      [{ fromNode: "long", toNode: "inner", label: "feeds" }],
    ),
    "Inner.canvas": board([textCard("a", "Inside")]),
    "Log.md": `![[Map.canvas]]\n\n${PROSE}`,
  });
  root = await serveSite(site.out);
});

async function open(path: string, options = {}) {
  const opened = await openPage(root + path, { reducedMotion: "reduce", ...options });
  await opened.page.locator(".canvas-controls").waitFor();
  return opened;
}
const boxOf = async (page: Page, selector: string) => (await page.locator(selector).first().boundingBox())!;
const boardOf = (page: Page) => boxOf(page, ".canvas");
const isSeen = (page: Page, text: string) =>
  page.getByText(text).evaluate((link) => {
    const { x, y, width, height } = link.getBoundingClientRect();
    return document.elementFromPoint(x + width / 2, y + height / 2) === link;
  });

it("starts fitted, and pans, zooms and fits by mouse and keyboard", async () => {
  const { page, errors, requests } = await open("map/");
  const [fitted, box] = [await boardOf(page), await boxOf(page, ".canvas-viewport")];
  expect(Math.max(fitted.width / box.width, fitted.height / box.height)).toBeCloseTo(1);
  await page.getByRole("button", { name: "Zoom in" }).click();
  expect((await boardOf(page)).width).toBeCloseTo(fitted.width * 1.5, 0);
  await page.getByRole("button", { name: "Fit to view" }).click();
  expect(await boardOf(page)).toEqual(fitted);

  // A drag that starts on a link or an inner canvas moves the outer board, and nothing else.
  for (const text of ["far link", "Inside"]) {
    await page.getByText(text).hover();
    const { x, y, width, height } = (await page.getByText(text).boundingBox())!;
    await page.mouse.down();
    await page.mouse.move(x + width / 2 - 60, y + height / 2, { steps: 3 });
    await page.mouse.up();
    expect(Math.abs((await boardOf(page)).x - (fitted.x - 60))).toBeLessThan(2);
    await page.keyboard.press("0");
    expect(await boardOf(page)).toEqual(fitted);
  }
  await page.keyboard.press("+");
  const zoomed = await boardOf(page);
  await page.keyboard.press("ArrowRight");
  expect((await boardOf(page)).x).toBeCloseTo(zoomed.x - 80, 0);
  expect(page.url()).toBe(`${root}map/`);
  expect(errors).toEqual([]);
  expect(requests.filter((url) => !url.startsWith(root))).toEqual([]);
});

it("lets the wheel pass an embed, and scroll a long card once it is chosen", async () => {
  const { page } = await open("log/");
  const card = page.locator(".canvas-node-content").first();
  await card.hover();
  await page.mouse.wheel(0, 40);
  await poll(() => page.evaluate(() => scrollY)).toBe(40);
  await card.click();
  expect((await card.boundingBox())!.width).toBeGreaterThan(250);
  await card.hover();
  await poll(() => page.mouse.wheel(0, 40).then(() => card.evaluate(({ scrollTop }) => scrollTop))).toBeGreaterThan(0);
});

it("brings each link into view as Tab reaches it, and meets WCAG 2.2 AA", async () => {
  const { page } = await open("map/");
  expect(await violationsIn(page, "article")).toEqual([]);

  await page.locator(".canvas-viewport").first().focus();
  for (const text of ["deep link", "far link"]) {
    await page.keyboard.press("Tab");
    await page.keyboard.press("Tab");
    expect(await page.locator(":focus").textContent()).toBe(text);
    expect(await isSeen(page, text)).toBe(true);
  }
});

it("zooms with a pinch", async () => {
  const { page } = await open("map/", { hasTouch: true, viewport: { width: 360, height: 740 } });
  const fitted = await boardOf(page);
  const session = await page.context().newCDPSession(page);
  const fingers = (gap: number) => [-gap, gap].map((dx, id) => ({ id, x: 180 + dx, y: fitted.y + fitted.height / 2 }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(30) });
  for (const gap of [60, 90])
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(gap) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await poll(async () => (await boardOf(page)).width / fitted.width).toBeCloseTo(3, 1);
});

it("keeps its place and one set of buttons after a live update", async () => {
  const { site, preview } = await previewVault({ "Map.canvas": board([textCard("a", "frost")]) });
  const { page } = await openPage(`${preview.url}map/`, { reducedMotion: "reduce" });
  await page.getByRole("button", { name: "Zoom in" }).click();
  const zoomed = await boardOf(page);
  site.write({ "Map.canvas": board([textCard("a", "thick mulch")]) });
  await page.locator(".is-mounted", { hasText: "mulch" }).waitFor();
  expect((await boardOf(page)).width).toBe(zoomed.width);
  await page.getByRole("button", { name: "Zoom in" }).press("+");
  expect((await boardOf(page)).width).toBeCloseTo(zoomed.width * 1.5, 0);
});

it("scrolls in its box with scripts off", async () => {
  const { page } = await openPage(`${root}map/`, { javaScriptEnabled: false, viewport: { width: 360, height: 740 } });
  await page.getByText("far link").focus();
  expect(await isSeen(page, "far link")).toBe(true);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
