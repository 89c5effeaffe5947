import { beforeAll, describe, expect, it } from "vitest";
import { openPage, poll, refuse, serveSite } from "../support/browser.ts";
import { buildOnDisk } from "../support/vault.ts";

const FILLER = "Cold soil warms slowly in spring, and the glass keeps the night off it.\n\n".repeat(25);
const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="400" height="200"><rect width="400" height="200" fill="tan"/></svg>';
const PHONE = { viewport: { width: 360, height: 740 } };

let root: string;
beforeAll(async () => {
  const site = await buildOnDisk({
    "index.md": "[[Long]]",
    "Beds/Long.md": `## Soil\n${FILLER}## Glass\n${FILLER}## Air\n${FILLER}`,
    "Beds/Wide.md": [
      "```js\n" + `const row = "${"wide ".repeat(60)}";` + "\n```",
      `|${" a_long_heading |".repeat(12)}\n|${" - |".repeat(12)}`,
      `$$${"x_1 + ".repeat(50)}1$$`,
      "![[bed.svg|a bed]]",
    ].join("\n\n"),
    "Colours.md": "> [!one]\n\n> [!two]\n\n> [!three]",
    "Mixed.md": "- مرحبا بالعالم\n\nPlain English.",
    "Bare.md": "---\noutline: false\npanels: { dates: false }\n---\n## Hidden from the outline",
    "publish.css": '[data-callout="one"] { --callout-color: 255, 0, 0 } [data-callout="two"] { --callout-color: #f00 }',
    "bed.svg": PICTURE,
  });
  root = await serveSite(site.out);
});

describe("the colour mode", () => {
  const modeOf = (page) => page.evaluate(() => document.body.className);

  it("follows the system until the reader chooses, by mouse or keyboard, and is remembered", async () => {
    const { page, errors } = await openPage(root, { colorScheme: "dark" });
    expect(await modeOf(page)).toBe("theme-dark");
    await page.emulateMedia({ colorScheme: "light" });
    await poll(() => modeOf(page)).toBe("theme-light");
    await page.getByRole("radio", { name: "Dark" }).click();
    await page.reload();
    expect(await modeOf(page)).toBe("theme-dark");
    await page.getByRole("radio", { name: "Dark" }).focus();
    await page.keyboard.press("ArrowLeft");
    expect(await modeOf(page)).toBe("theme-light");
    expect(errors).toEqual([]);
  });

  it("is right before any script file has loaded", async () => {
    refuse(/\.js$/);
    const { page } = await openPage(root, { colorScheme: "dark" });
    expect(await modeOf(page)).toBe("theme-dark");
  });
});

it("follows the scroll in the outline", async () => {
  const { page } = await openPage(`${root}beds/long/`);
  await page.locator("#glass").evaluate((heading) => heading.scrollIntoView());
  await poll(() => page.locator(".outline [aria-current]").allTextContents()).toEqual(["Glass"]);
  await page.locator("#air").hover();
  await page.click("#air .heading-anchor");
  await poll(() => page.url()).toBe(`${root}beds/long/#air`);
});

it("copies code, and enlarges a picture by mouse and by keyboard", async () => {
  const { page, errors } = await openPage(`${root}beds/wide/`, { permissions: ["clipboard-read", "clipboard-write"] });
  const copy = page.getByRole("button", { name: "Copy" });
  // The button answers for a moment only, so its labels are recorded.
  const labels = await copy.evaluateHandle((button) => {
    const seen: string[] = [];
    new MutationObserver(() => seen.push(button.textContent)).observe(button, { childList: true });
    return seen;
  });
  await copy.click();
  await poll(() => labels.jsonValue()).toContain("Copied");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^const row = "wide .*";$/);
  await page.click("img.is-enlargeable");
  await page.click(".lightbox[open] img");
  await page.locator(".lightbox").waitFor({ state: "detached" });
  await page.press("img.is-enlargeable", "Enter");
  await page.locator(".lightbox[open]").waitFor();
  expect(errors).toEqual([]);
});

it("takes a snippet's callout colour in either form", async () => {
  const { page } = await openPage(`${root}colours/`);
  const [one, two, three] = await page.$$eval(".callout", (all) =>
    all.map((box) => getComputedStyle(box).backgroundColor),
  );
  expect(one).toBe("color(srgb 1 0 0 / 0.08)");
  expect(two).toBe(one);
  expect(three).not.toBe(one);
});

it("runs each block in the direction of its text", async () => {
  const { page } = await openPage(`${root}mixed/`);
  expect(await page.$$eval("article > *", (all) => all.map((block) => getComputedStyle(block).direction))).toEqual([
    "rtl",
    "ltr",
  ]);
});

it("hides the panels that a note switches off, and links to its neighbours", async () => {
  const { page } = await openPage(`${root}bare/`);
  expect(await page.locator(".outline, time").count()).toBe(0);
  expect(await page.locator(".previous-next a").allTextContents()).toEqual(["Previous Wide", "Next Colours"]);
});

it("prints the note alone", async () => {
  const { page } = await openPage(`${root}beds/long/`);
  await page.emulateMedia({ media: "print" });
  expect(await page.locator(".sidebar:visible, .site-header:visible").count()).toBe(0);
  expect(await page.locator("article").isVisible()).toBe(true);
});

describe("on a phone", () => {
  it("scrolls wide things by themselves, within the keyboard's reach", async () => {
    const { page } = await openPage(`${root}beds/wide/`, PHONE);
    await poll(() => page.locator("article :is(code, .table-wrapper, .math-block)[tabindex]").count()).toBe(3);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it("keeps the sides in drawers", async () => {
    const { page } = await openPage(`${root}beds/long/`, PHONE);
    expect(await page.locator(".sidebar:visible").count()).toBe(0);
    await page.getByRole("button", { name: "About this page" }).click();
    await page.click('.outline a:text("Air")');
    expect(await page.locator(".sidebar:visible").count()).toBe(0);
    await page.getByRole("button", { name: "Menu" }).press("Enter");
    await page.locator('.file-tree-host a:has-text("Wide")').waitFor();
    await page.keyboard.press("Escape");
    expect(await page.locator(".sidebar:visible").count()).toBe(0);
  });
});

it("can be read and reached with scripts off, in the system's colours", async () => {
  const { page } = await openPage(root, { ...PHONE, javaScriptEnabled: false, colorScheme: "dark" });
  await page.click('.page-list a:text("Beds")');
  await page.click('.page-list a:text("Long")');
  await page.waitForURL(`${root}beds/long/`);
  await page.getByRole("button", { name: "About this page" }).click();
  expect(await page.locator(".backlinks").isVisible()).toBe(true);
  expect(await page.locator(".search-button:visible, .graph-button:visible").count()).toBe(0);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(25, 27, 31)");
});

it("says so when a feature cannot be fetched", async () => {
  const { page } = await openPage(root);
  refuse(/\.js$/);
  await page.keyboard.press("/");
  expect(await page.locator("body > .load-failure").textContent()).toContain("Try again");
});

it("moves nothing for a reader who asks for less motion", async () => {
  const { page } = await openPage(`${root}beds/long/`, { ...PHONE, reducedMotion: "reduce" });
  await page.getByRole("button", { name: "Menu" }).click();
  expect(await page.$eval(".mod-left", (drawer) => getComputedStyle(drawer).animationName)).toBe("none");
});
