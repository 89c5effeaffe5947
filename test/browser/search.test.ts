import type { Page } from "playwright-core";
import { beforeAll, describe, expect, it } from "vitest";
import { holdBack, openPage, refuse, serveSite } from "../support/browser.ts";
import { buildOnDisk } from "../support/vault.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const seeds = Array.from({ length: 14 }, (_, at) => [`Seeds/Packet ${at + 10}.md`, `Sown in row ${at}.`]);

let home: string;
beforeAll(async () => {
  const site = await buildOnDisk({
    "index.md": "Welcome.\n\n## Opening hours\n\nFrom dawn.",
    "Beds/Tomatoes.md": "---\ntags: [crop/summer]\n---\nThey like sun.\n\n## Späte Ernte\n\nPick before the frost.",
    "Beds/Basil.md": "Grows beside tomatoes. %% aphids %%",
    "菜园.md": "我们在春天种番茄和土豆。",
    "Odd.md": `---\ntitle: "${MARKUP}"\n---\nScarecrow \`${MARKUP}\``,
    "Diary.md": "---\npublish: false\n---\nAphids again.",
    ...Object.fromEntries(seeds),
  });
  home = await serveSite(site.out);
});

async function openDialog(options: Parameters<typeof openPage>[1] = {}) {
  const opened = await openPage(home, options);
  await opened.page.locator(".search-button").click();
  await opened.page.getByRole("combobox").waitFor();
  return opened;
}

async function searchFor(page: Page, query: string, status: string) {
  await page.getByRole("combobox").fill("");
  await page.getByRole("combobox").fill(query);
  await page.getByRole("dialog").getByRole("status").getByText(status).waitFor();
}

const titles = (page: Page) => page.locator(".search-result-title").allTextContents();
const selectedTitle = (page: Page) =>
  page.evaluate(() => {
    const id = document.activeElement!.getAttribute("aria-activedescendant")!;
    return document.getElementById(id)!.querySelector(".search-result-title")?.textContent;
  });

describe("the search dialog", () => {
  it("fetches no index until it is used, and leads to the section by mouse", async () => {
    const { page, errors, requests } = await openDialog();
    expect(requests.filter((url) => url.includes("/search/"))).toEqual([]);
    await searchFor(page, "FROST", "Results: 1");
    expect(await page.locator(".search-result-folder").textContent()).toBe("Beds");
    expect(await page.locator(".search-result-snippet mark").allTextContents()).toEqual(["frost"]);
    await page.getByRole("option").click();
    await page.waitForURL(`${home}beds/tomatoes/#sp%C3%A4te-ernte`);
    expect(await page.locator(":target").textContent()).toContain("Späte Ernte");
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.startsWith(home))).toEqual([]);
  });

  it.each(["Control+k", "/"])("works by keyboard from %s", async (shortcut) => {
    const { page, errors } = await openPage(`${home}seeds/packet-10/`);
    await page.keyboard.press(shortcut);
    await searchFor(page, "toma", "Results: 2");
    const visited = [await selectedTitle(page)];
    for (const key of ["ArrowDown", "ArrowDown", "ArrowUp"]) {
      await page.keyboard.press(key);
      visited.push(await selectedTitle(page));
    }
    expect(visited).toEqual(["Tomatoes", "Basil", "Tomatoes", "Basil"]);
    await page.keyboard.press("Enter");
    await page.waitForURL(`${home}beds/basil/`);
    expect(errors).toEqual([]);
  });

  it("closes by Escape, button or backdrop, and gives the focus back", async () => {
    const { page } = await openDialog();
    const ways = [
      () => page.keyboard.press("Escape"),
      () => page.getByRole("button", { name: "Close" }).click(),
      () => page.mouse.click(5, 800),
    ];
    for (const close of ways) {
      await searchFor(page, "basil", "Results: 1");
      await close();
      expect(await page.getByRole("dialog").count()).toBe(0);
      expect(await page.locator(".search-button:focus").count()).toBe(1);
      await page.keyboard.press("Enter");
    }
  });

  it("closes for a section of the page that is open, also when Enter comes before the answer", async () => {
    const { page } = await openDialog();
    await page.keyboard.type("dawn\n");
    await page.waitForURL(`${home}#opening-hours`);
    expect(await page.getByRole("dialog").count()).toBe(0);
  });

  it("filters, and shows more on demand", async () => {
    const { page } = await openDialog();
    await searchFor(page, "tag:crop", "Results: 1");
    await searchFor(page, "path:seeds", "Results: 14");
    expect(await titles(page)).toHaveLength(10);
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("Enter");
    await page.getByRole("option", { name: "Packet 23" }).waitFor();
    expect(await page.getByRole("option").count()).toBe(14);
    expect(await selectedTitle(page)).toBe("Packet 20");
  });

  it("finds nothing in a private note or a comment", async () => {
    const { page } = await openDialog();
    await searchFor(page, "aphids", "Nothing found.");
    expect(await page.getByRole("combobox").getAttribute("aria-expanded")).toBe("false");
  });

  it("shows markup as text, within a phone's width", async () => {
    const { page } = await openDialog({ viewport: { width: 360, height: 640 } });
    await searchFor(page, "scarecrow", "Results: 1");
    expect(await titles(page)).toEqual([MARKUP]);
    expect(await page.locator(".search-result-snippet").textContent()).toBe(`Scarecrow ${MARKUP}`);
    const box = (await page.getByRole("option").boundingBox())!;
    expect(box.x + box.width).toBeLessThan(360);
  });

  it("leaves the keys to an input method until it has composed the word", async () => {
    const { page } = await openDialog();
    await searchFor(page, "basil", "Results: 1");
    await page.getByRole("combobox").selectText();
    const session = await page.context().newCDPSession(page);
    await session.send("Input.imeSetComposition", { text: "fanqie", selectionStart: 6, selectionEnd: 6 });
    await page.getByRole("combobox").dispatchEvent("keydown", { key: "Enter", isComposing: true });
    await session.send("Input.insertText", { text: "番茄" });
    await page.locator("mark", { hasText: "番茄" }).waitFor();
    expect(page.url()).toBe(home);
    expect(await titles(page)).toEqual(["菜园"]);
  });

  it("drops an answer that a later one has overtaken", async () => {
    const { page } = await openDialog();
    const release = holdBack(/paths\.json$/);
    await searchFor(page, "path:seeds", "Searching…");
    await searchFor(page, "basil", "Results: 1");
    release();
    // The worker has answered the first question once it can answer this one.
    await page.workers()[0]!.evaluate(async (folder) => {
      const answered = new Promise((resolve) => {
        const post = self.postMessage.bind(self);
        self.postMessage = (answer: { serial: number }) => (answer.serial === 0 ? resolve(null) : post(answer));
      });
      self.dispatchEvent(new MessageEvent("message", { data: { serial: 0, folder, query: "path:seeds", offset: 0 } }));
      await answered;
    }, `${home}_coldframe/search/`);
    expect(await titles(page)).toEqual(["Basil"]);
  });

  it.each(["terms", "text", "worker"])("says that its %s file failed, and retries", async (name) => {
    const { page } = await openPage(home);
    const allow = refuse(new RegExp(`/${name}-`));
    await page.keyboard.press("/");
    await searchFor(page, "basil", "This could not be loaded.");
    allow();
    await page.getByRole("button", { name: "Try again" }).click();
    await page.getByRole("option").waitFor();
    expect(await selectedTitle(page)).toBe("Basil");
    expect(await page.getByRole("button", { name: "Try again" }).count()).toBe(0);
  });
});
