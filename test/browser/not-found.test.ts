import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { openPage, poll, serveSite } from "../support/browser.ts";
import { buildOnDisk, PNG } from "../support/vault.ts";

const FILES = { "index.md": "Welcome.", "Beds/Kale.md": "", "hen.png": PNG };

const fontOf = (page: Page) => page.evaluate<string>("getComputedStyle(document.body).fontFamily");
const linksOf = (page: Page) => page.evaluate<string[]>("[...document.querySelectorAll('main a')].map((a) => a.href)");

describe.each([
  ["without a base URL", undefined],
  ["with a base URL", "https://site.test/garden"],
])("the 404 page %s", (_, baseUrl) => {
  it("is styled and leads home at any depth", async () => {
    const home = await serveSite((await buildOnDisk(FILES, { baseUrl })).out);
    const { page, requests } = await openPage(home);
    const font = await fontOf(page);
    expect(font).not.toMatch(/^"?Times/);
    for (const path of ["gone", "gone/", "beds/a/b/c.html"]) {
      expect((await page.goto(home + path))!.status()).toBe(404);
      expect(await fontOf(page)).toBe(font);
      await poll(() => linksOf(page)).toContain(home);
    }
    expect(requests.filter((url) => !url.startsWith(new URL(home).origin))).toEqual([]);
  });

  it("shows the links and pictures of the vault's 404.md", async () => {
    const site = await buildOnDisk({ ...FILES, "404.md": "Try [[Kale]].\n\n![[hen.png]]" }, { baseUrl });
    const home = await serveSite(site.out);
    const { page } = await openPage(`${home}a/b/c/`);
    await poll(() => linksOf(page)).toContain(`${home}beds/kale/`);
    const width = () => page.evaluate<number>("document.querySelector('article img').naturalWidth");
    await poll(width).toBe(8);
  });
});
