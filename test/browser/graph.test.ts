import type { Locator, Page } from "playwright-core";
import { beforeAll, describe, expect, it } from "vitest";
import { frames, openPage, poll, refuse, serveSite } from "../support/browser.ts";
import { buildOnDisk } from "../support/vault.ts";
import { violationsIn } from "./audit.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const LOCAL = ".local-graph-host canvas";
const WHOLE = ".graph-dialog canvas";

let home: string;
beforeAll(async () => {
  const site = await buildOnDisk({
    "index.md": `[[Kale]]\n\n${"A long page.\n\n".repeat(80)}`,
    "Beds/Kale.md": "[[Leek]] #crop",
    "Beds/Leek.md": "[[Épinard]]",
    "Beds/Épinard.md": "Green.",
    "Odd.md": `---\ntitle: "${MARKUP}"\n---\nAlone.`,
  });
  home = await serveSite(site.out);
});

const settled = (page: Page, canvas: string) => page.locator(`${canvas}[aria-busy="false"]`).waitFor();
const status = (page: Page, text: string) => page.locator(".graph-status").getByText(text).waitFor();
const picture = (canvas: Locator) => canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL());

/** How often any canvas is drawn in the next frames. */
const drawings = (page: Page) =>
  page.evaluate(async () => {
    const { prototype } = CanvasRenderingContext2D;
    const { clearRect } = prototype;
    let count = 0;
    prototype.clearRect = function (...area) {
      count++;
      clearRect.apply(this, area);
    };
    for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
    prototype.clearRect = clearRect;
    return count;
  });

/** Paints notes red, as a snippet could, and finds the home page's only neighbour by that. */
async function neighbourDot(page: Page) {
  await page.evaluate(() => {
    document.body.style.setProperty("--graph-node", "#f00");
    document.dispatchEvent(new Event("coldframe:mode"));
  });
  await frames(page);
  return page.locator(LOCAL).evaluate((canvas: HTMLCanvasElement) => {
    const pixels = new Uint32Array(
      canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height).data.buffer,
    );
    const red = [...pixels.keys()].filter((at) => pixels[at] === 0xff0000ff);
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length / devicePixelRatio;
    const { left, top } = canvas.getBoundingClientRect();
    return { x: left + mean(red.map((at) => at % canvas.width)), y: top + mean(red.map((at) => at / canvas.width)) };
  });
}

describe("the local graph", () => {
  it("drags and opens a note by mouse, comes to rest, and leaves the wheel to the page", async () => {
    const { page, errors, requests } = await openPage(home, { deviceScaleFactor: 2 });
    await settled(page, LOCAL);
    const dot = await neighbourDot(page);
    await page.mouse.move(dot.x, dot.y);
    await page.mouse.down();
    await page.mouse.move(dot.x, dot.y - 20, { steps: 2 });
    await page.mouse.up();
    await page.mouse.move(600, 400);
    await poll(() => drawings(page)).toBe(0);
    expect(Math.abs((await neighbourDot(page)).y - (dot.y - 20))).toBeLessThan(2);

    await page.locator(LOCAL).hover();
    await page.mouse.wheel(0, 100);
    await page.waitForFunction(() => scrollY >= 100);
    await page.mouse.move(600, 400);
    const { x, y } = await neighbourDot(page);
    await page.mouse.click(x, y);
    await page.waitForURL(`${home}beds/kale/`);
    expect(requests.filter((url) => !url.startsWith(home) || url.endsWith("all.json"))).toEqual([]);
    expect(errors).toEqual([]);
  });

  it("names and opens notes by keyboard", async () => {
    const { page, errors } = await openPage(home);
    await settled(page, LOCAL);
    await page.getByRole("application", { name: "Graph of the notes around this one" }).press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    expect(await page.locator(".graph-announcer").textContent()).toBe("Kale");
    await page.keyboard.press("Enter");
    await page.waitForURL(`${home}beds/kale/`);
    expect(errors).toEqual([]);
  });

  it("says when a fetch fails, here and in the dialog, and tries again", async () => {
    const allow = refuse(/\/graph\/.*json$/);
    const { page } = await openPage(home);
    await page.locator(".local-graph-host .load-failure").waitFor();
    await page.locator(".graph-button[data-whole]").click();
    await page.locator(".graph-dialog .load-failure").waitFor();
    allow();
    await page.locator(".graph-dialog .load-failure button").click();
    await status(page, "Notes: 5, links: 3");
    await page.keyboard.press("Escape");
    await page.locator(".local-graph-host .load-failure button").click();
    await settled(page, LOCAL);
  });
});

describe("the graph's dialog", () => {
  it("shows depths and tags, zooms and pans, and passes axe", async () => {
    const { page, errors } = await openPage(home, { reducedMotion: "reduce" });
    await settled(page, LOCAL);
    await page.locator(".graph-button:not([data-whole])").click();
    await status(page, "Notes: 2, links: 1");
    await page.getByRole("radio", { name: "2" }).check();
    await status(page, "Notes: 3, links: 2");
    await page.keyboard.press("ArrowRight");
    await status(page, "Notes: 4, links: 3");
    await page.getByRole("checkbox", { name: "Tags" }).check();
    await settled(page, WHOLE);
    await poll(() => drawings(page)).toBe(0);

    const canvas = page.locator(WHOLE);
    const fitted = await picture(canvas);
    for (const move of [
      () => page.getByRole("button", { name: "Zoom in" }).click(),
      () => canvas.hover({ position: { x: 9, y: 9 } }).then(() => page.mouse.wheel(0, 100)),
      () => canvas.dragTo(canvas, { sourcePosition: { x: 9, y: 9 }, targetPosition: { x: 90, y: 9 } }),
      () => canvas.press("Shift+ArrowLeft"),
    ]) {
      await move();
      await poll(async () => (await picture(canvas)) === fitted).toBe(false);
      await page.getByRole("button", { name: "Fit to view" }).click();
      await poll(async () => (await picture(canvas)) === fitted).toBe(true);
    }
    await page.getByRole("textbox", { name: "Find a note" }).fill("crop");
    await status(page, "Results: 1");

    expect(await violationsIn(page, ".graph-dialog")).toEqual([]);
    await page.keyboard.press("Escape");
    expect(await page.locator(".graph-button:focus").count()).toBe(1);
    expect(errors).toEqual([]);
  });

  it("comes to rest after an animated layout, and follows arrows and a pinch", async () => {
    const notes = Array.from({ length: 210 }, (_, at) => [`Row/Seed ${at}.md`, `[[Seed ${at >> 2}]]`]);
    const site = await buildOnDisk(Object.fromEntries(notes));
    const viewport = { width: 1300, height: 500 };
    const { page, errors } = await openPage(await serveSite(site.out), { hasTouch: true, viewport });
    await page.locator(".graph-button").click();
    await settled(page, WHOLE);
    await poll(() => drawings(page)).toBe(0);

    const fitted = await picture(page.locator(WHOLE));
    const session = await page.context().newCDPSession(page);
    for (const [type, ...xs] of [["touchStart", 600, 700], ["touchMove", 500, 800], ["touchEnd"]] as const)
      await session.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x, id) => ({ x, y: 250, id })) });
    await poll(async () => (await picture(page.locator(WHOLE))) === fitted).toBe(false);

    const named = new Set();
    for (const key of ["Home", "ArrowRight", "ArrowRight"]) {
      await page.locator(WHOLE).press(key);
      named.add(await page.locator(".graph-announcer").textContent());
    }
    expect(named.size).toBe(3);
    expect(errors).toEqual([]);
  });

  it("finds a note by keyboard from a folder's page, and keeps titles as text", async () => {
    const { page, errors } = await openPage(`${home}beds/`);
    await page.locator(".graph-button").press("Enter");
    await status(page, "Notes: 5, links: 3");
    expect(await page.getByRole("dialog").getByRole("radio").count()).toBe(0);
    const find = page.getByRole("textbox", { name: "Find a note" });
    await find.fill("onerror");
    expect(await page.locator(".graph-announcer").textContent()).toBe(MARKUP);
    await find.fill("EPIN");
    await find.press("Enter");
    await page.waitForURL(`${home}beds/%C3%A9pinard/`);
    await settled(page, LOCAL);
    expect(errors).toEqual([]);
  });
});
