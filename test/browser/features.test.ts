import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { openPage, poll, serveSite } from "../support/browser.ts";
import { buildOnDisk } from "../support/vault.ts";

const RICH = "```js\nlet a = 'kale'\n```\n\n[sown:: May]";
const FILES = {
  "index.md": "[[Rich]]",
  "Rich.md": RICH,
  "Door.md": `---\npassword: kale\n---\n${RICH}`,
  "404.md": RICH,
  ".obsidian/appearance.json": '{"enabledCssSnippets":["own"]}',
  ".obsidian/snippets/own.css": ".token.keyword { color: rgb(1, 2, 3) }",
};

const styleOf = (page: Page, selector: string, name: "color" | "fontWeight") =>
  page.locator(selector).evaluate((element, name) => getComputedStyle(element)[name], name);

async function expectStyled(page: Page) {
  expect(await styleOf(page, ".inline-field-key", "fontWeight")).toBe("600");
  expect(await styleOf(page, ".token.string", "color")).toBe("rgb(53, 108, 50)");
}

async function expectSnippetToWin(page: Page) {
  await poll(() => page.locator("link[href*='/code-']").count()).toBe(1);
  await poll(() => styleOf(page, ".token.keyword", "color")).toBe("rgb(1, 2, 3)");
}

it("loads a feature's styles for a link's preview, and not before", async () => {
  const { page, requests, errors } = await openPage(await serveSite((await buildOnDisk(FILES)).out));
  expect(requests.filter((url) => /\/(?:code|dataview)-/.test(url))).toEqual([]);
  await page.hover("article a.internal-link");
  await expectStyled(page);
  await expectSnippetToWin(page);
  expect(errors).toEqual([]);
});

it("loads them for a page that is unlocked", async () => {
  const { page, errors } = await openPage(`${await serveSite((await buildOnDisk(FILES)).out)}door/`);
  await page.fill("input[type=password]", "kale");
  await page.keyboard.press("Enter");
  await expectStyled(page);
  await expectSnippetToWin(page);
  expect(errors).toEqual([]);
});

it("has them on the 404 page, also with scripts off", async () => {
  const missing = `${await serveSite((await buildOnDisk(FILES)).out)}a/b/`;
  const { page } = await openPage(missing);
  await expectSnippetToWin(page);
  await expectStyled(page);
  const scriptless = await page.context().browser()!.newPage({ javaScriptEnabled: false });
  await scriptless.goto(missing);
  await expectStyled(scriptless);
  await scriptless.close();
});
