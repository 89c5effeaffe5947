import { expect, it } from "vitest";
import { openPage, poll, serveSite } from "../support/browser.ts";
import { buildOnDisk, PNG } from "../support/vault.ts";

it("refuses a wrong password, and with the right one works like any other page", async () => {
  const site = await buildOnDisk({
    "index.md": "[[Door]]",
    "Door.md":
      "---\npassword: mâche\n---\n## Inside\n$x^2$ ![[scan.png]] [[index|home]]\n\n![[#Below]]\n## Below\n```js\nlet a\n```",
    "scan.png": PNG,
  });
  const root = await serveSite(site.out);
  const { page, errors, requests } = await openPage(`${root}door/`);
  await page.fill("input[type=password]", "wrong");
  await page.getByRole("button", { name: "Unlock" }).click();
  await page.getByText("That password is not right.").waitFor();

  await page.fill("input[type=password]", "ma\u0302che");
  await page.keyboard.press("Enter");
  await poll(() => page.locator("article img").evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(8);
  expect(await page.locator(".outline a").allTextContents()).toEqual(["Inside", "Below"]);
  expect(await page.locator(".copy-code-button").count()).toBe(2);
  await poll(() => page.$eval(".katex", (formula) => getComputedStyle(formula).fontFamily)).toContain("KaTeX");

  await page.click("article a.internal-link");
  await page.waitForURL(root);
  await page.goto(`${root}door/`);
  await page.locator("#inside").waitFor();
  expect(errors).toEqual([]);
  expect(requests.filter((url) => /wrong|che/.test(url.replace(/.*\//, "")))).toEqual([]);
});
