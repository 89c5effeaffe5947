import type { Page } from "playwright-core";
import { beforeAll, describe, expect, it } from "vitest";
import { holdBack, openPage, refuse, serveSite } from "../support/browser.ts";
import { buildOnDisk, PNG } from "../support/vault.ts";

let home: string;
beforeAll(async () => {
  const site = await buildOnDisk({
    "coldframe.yaml": "html: trusted",
    "index.md":
      "[[Peas|whole]] [[Peas#Sowing|section]] [[Peas#^tip|block]] [[leaf.png|file]] Hardy.[^1]\n\n## Sowing\n\n[^1]: Down to *five* degrees.",
    "Beds/Peas.md": [
      "Climbers, like [[Beans]]. ![[leaf.png]] $x^2$[^1]",
      '<script>window.ran = true</script><img src="leaf.png" onload="window.ran = true">',
      "## Sowing\n\nIn March.\n\n### Depth\n\nTwo fingers.\n\n## Harvest\n\n1. Pick\n2. Shell ^tip\n\n[^1]: Area.",
    ].join("\n\n"),
    "Beds/Beans.md": "Runners.",
    "leaf.png": PNG,
  });
  home = await serveSite(site.out);
});

const link = (page: Page, name: string) => page.locator("article").getByRole("link", { name, exact: true });
const popover = (page: Page, hasText?: string) => page.locator(".hover-popover", { hasText });

describe("a hover preview", () => {
  it("shows a note that works in its new place, and runs none of its scripts", async () => {
    const { page, errors } = await openPage(home);
    await link(page, "whole").hover();
    await popover(page, "Climbers").hover();
    expect(await page.locator(".popover-title").textContent()).toBe("Peas");
    await page.waitForFunction(`[...document.querySelectorAll(".hover-popover img")].every((img) => img.naturalWidth)`);
    expect(await page.evaluate(`getComputedStyle(document.querySelector(".katex")).fontFamily`)).toContain("KaTeX");
    const ids = await page.locator("[id]").evaluateAll((all) => all.map(({ id }) => id));
    expect(ids).toEqual([...new Set(ids)]);
    expect(await page.evaluate("window.ran")).toBeUndefined();
    await popover(page).getByRole("link", { name: "Beans" }).click();
    await page.waitForURL(`${home}beds/beans/`);
    expect(errors).toEqual([]);
  });

  it("shows a section or a block on keyboard focus, until Escape", async () => {
    const { page, errors } = await openPage(home);
    await link(page, "whole").focus();
    await page.keyboard.press("Tab");
    await page.locator(".hover-popover:not(:has-text('Climbers'))", { hasText: "In March" }).waitFor();
    expect(await popover(page).innerText()).toMatch(/^Peas\s+Sowing\s+In March.\s+Depth\s+Two fingers.\s*$/);
    await page.keyboard.press("Tab");
    expect(await popover(page, "Shell").locator("ol[start='2']").innerText()).toBe("Shell");
    await page.keyboard.press("ArrowDown");
    await page.locator(".hover-popover:focus").waitFor();
    await page.keyboard.press("Escape");
    expect(await popover(page).count()).toBe(0);
    expect(await page.locator(":focus").textContent()).toBe("block");
    expect(errors).toEqual([]);
  });

  it("stays in a narrow window, above a drawer that Escape leaves open", async () => {
    const { page, errors } = await openPage(`${home}beds/beans/`, { viewport: { width: 360, height: 500 } });
    await page.locator(".aside-button").click();
    await page.locator(".backlinks a").hover();
    await popover(page, "In March")
      .getByText("Climbers")
      .click({ position: { x: 5, y: 5 } });
    const { x, y, width, height } = (await popover(page).boundingBox())!;
    expect(x >= 0 && y >= 0 && x + width <= 360 && y + height <= 500).toBe(true);
    await page.keyboard.press("Escape");
    expect(await popover(page).count()).toBe(0);
    expect(await page.locator(".sidebar:popover-open").count()).toBe(1);
    expect(errors).toEqual([]);
  });

  it("says when the page cannot be fetched, tries again, and closes when the pointer leaves", async () => {
    const { page } = await openPage(home);
    const allow = refuse(/peas\/$/);
    await link(page, "block").hover();
    await popover(page, "could not be loaded").waitFor();
    allow();
    const release = holdBack(/peas\/$/);
    await page.getByRole("button", { name: "Try again" }).click();
    // However long the answer takes, the box stays under the pointer.
    await popover(page, "Loading").waitFor();
    expect(await page.locator(".hover-popover:hover").count()).toBe(1);
    release();
    await popover(page, "Shell").hover();
    await page.mouse.move(700, 800);
    await popover(page).waitFor({ state: "detached" });
  });
});

describe("a footnote", () => {
  it("shows in place on hover and on a tap, with previews off too", async () => {
    const { page, errors } = await openPage(home, { hasTouch: true });
    await page.evaluate(`document.body.dataset.previews = "off"`);
    await link(page, "1").hover();
    expect((await popover(page).innerText()).trim()).toBe("Down to five degrees.");
    await page.mouse.move(700, 800);
    await popover(page).waitFor({ state: "detached" });
    await link(page, "1").tap();
    await popover(page, "five").waitFor();
    expect(page.url()).toBe(home);
    await page.locator("h1").tap();
    await popover(page).waitFor({ state: "detached" });
    expect(errors).toEqual([]);
  });
});
