import { beforeAll, describe, expect, it } from "vitest";
import { openPage, poll, serveSite } from "../support/browser.ts";
import { buildOnDisk } from "../support/vault.ts";

const fence = (source: string) => `\`\`\`mermaid\n${source}\n\`\`\``;
let home: string;
beforeAll(async () => {
  const site = await buildOnDisk({
    "index.md": [
      fence(
        'graph LR\nA[Sweet peas] --> Diary --> C["⨳ odd"]\nclass A,Diary internal-link\nclass "⨳ odd" internal-link\nstyle Diary fill:#ffc',
      ),
      fence("graph TD\nA --> <b>["),
      fence(
        '%%{init: {"securityLevel": "loose"}}%%\ngraph TD\nA["<b onclick=\'alert(1)\'>Loose</b>"]\nclick A "javascript:alert(1)"',
      ),
      `> [!note]- Folded\n${fence(`graph LR\n${[..."ABCDEFGHIJKLMN"].join(" --> ")}`).replace(/^/gm, "> ")}`,
    ].join("\n\n"),
    "Beds/Sweet peas.md": "Climbers.",
    "⨳ odd.md": "Odd.",
    "Diary.md": "---\npublish: false\n---",
  });
  home = await serveSite(site.out);
});

describe("Mermaid", () => {
  it("draws strictly and from the site alone, shows faults, and scrolls what is wide", async () => {
    const { page, errors, requests } = await openPage(home, { viewport: { width: 360, height: 700 } });
    const blocks = page.locator("pre.mermaid");
    await blocks.nth(3).locator("svg").waitFor({ state: "attached" });
    expect(await blocks.nth(1).innerText()).toMatch(/could not be drawn[^]*error on line[^]*graph TD\nA --> <b>\[/);
    expect(await blocks.nth(2).locator("svg").innerHTML()).not.toMatch(/onclick|javascript:/);

    await page.getByText("Folded").click();
    const wide = blocks.nth(3).locator(".mermaid-diagram");
    expect((await wide.locator(".nodeLabel").first().boundingBox())!.height).toBeGreaterThan(11);
    await wide.press("ArrowRight");
    await poll(() => wide.evaluate((box) => box.scrollLeft)).toBeGreaterThan(0);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    expect(requests.filter((url) => !url.startsWith(home))).toEqual([]);
    expect(errors).toEqual([]);
  });

  it("redraws legibly in the other mode, and its nodes lead to their notes", async () => {
    const { page, errors, requests } = await openPage(home);
    const first = page.locator("pre.mermaid").first();
    const ink = (text: string) =>
      first.locator("p", { hasText: text }).evaluate((label) => getComputedStyle(label).color);
    const light = await ink("Sweet peas");
    await page.getByRole("radio", { name: "Dark" }).click();
    await poll(() => ink("Sweet peas")).not.toMatch(new RegExp(`^$|${light.slice(4, -1)}`));
    expect(await ink("Diary")).toBe("rgb(0, 0, 0)");

    expect(await first.locator("svg a").allTextContents()).toEqual(["Sweet peas", "⨳ odd"]);
    await first.getByRole("link", { name: "Sweet peas" }).hover();
    await page.locator(".hover-popover", { hasText: "Climbers" }).waitFor();
    await first.getByRole("link", { name: "Sweet peas" }).press("Enter");
    await page.waitForURL(`${home}beds/sweet-peas/`);
    requests.length = 0;
    await page.reload();
    expect(requests.filter((url) => url.includes("mermaid"))).toEqual([]);
    expect(errors).toEqual([]);
  });
});
