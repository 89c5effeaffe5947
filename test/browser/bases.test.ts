import { beforeAll, expect, it } from "vitest";
import { frames, openPage, serveSite } from "../support/browser.ts";
import { buildOnDisk, PNG } from "../support/vault.ts";
import { violationsIn } from "./audit.ts";

const crop = (season: string, price: string) =>
  `---\nseason: ${season}\nprice: ${price}\nripe: true\nart: "[[a.png]]"\n---\n#crop`;

let url: string;
beforeAll(async () => {
  const site = await buildOnDisk({
    "Kale.md": crop("winter", "10"),
    "Leek.md": crop("winter", "9.5"),
    "Beet.md": crop("winter", ""),
    "Pea.md": crop("summer", "20"),
    "a.png": PNG,
    "Crops.base": `filters: file.hasTag("crop")
views:
  - { type: table, name: Prices, order: [file.name, price, ripe], groupBy: season, summaries: { price: Sum } }
  - { type: cards, name: Gallery, image: art, order: [price] }`,
    "Log.md": "![[Crops.base]]\n\n![[Crops.base]]",
  });
  url = `${await serveSite(site.out)}log/`;
});

it("sorts within groups by keyboard, and returns to the author's order", async () => {
  const { page, errors } = await openPage(url);
  const table = page.locator("table").first();
  const names = async () => (await table.locator("a").allTextContents()).join(" ");
  const header = table.locator("thead th").nth(1);
  for (const [direction, order] of [
    ["ascending", "Pea Leek Kale Beet"],
    ["descending", "Pea Kale Leek Beet"],
    [null, "Pea Beet Kale Leek"],
  ]) {
    await header.getByRole("button", { name: "price" }).press("Enter");
    expect([await header.getAttribute("aria-sort"), await names()]).toEqual([direction, order]);
  }
  expect(await table.locator(".group-row + .summary-row").count()).toBe(2);
  expect(errors).toEqual([]);
});

it("switches the views of one embed only, and passes axe", async () => {
  const { page } = await openPage(url);
  await page.locator(".sort-button").first().waitFor();
  await page.getByRole("button", { name: "Gallery" }).first().click();
  await page.evaluate(() => document.dispatchEvent(new Event("coldframe:update")));
  await frames(page);
  expect(await page.getByRole("button", { pressed: true }).allTextContents()).toEqual(["Gallery", "Prices"]);
  expect(await page.locator("table:visible, .bases-cards:visible").count()).toBe(2);
  expect(await page.locator(".sort-button").count()).toBe(6);

  expect(await violationsIn(page, ".bases-view")).toEqual([]);
  await page.locator(".bases-cards-item").first().click();
  await page.waitForURL(/\/beet\/$/);
});

it("keeps every view within reach without scripts", async () => {
  const { page } = await openPage(url, { javaScriptEnabled: false });
  expect(await page.locator(".bases-view button:visible, .bases-cards:visible").count()).toBe(0);
  await page.locator("summary", { hasText: "Gallery" }).first().click();
  expect(await page.locator(".bases-cards-item:visible").count()).toBe(4);
});
