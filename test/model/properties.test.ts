import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { addressesOf, bodyAt, filesHolding, pageAt, problemsOf } from "../support/html.ts";
import { buildVault, DiskVault, PNG } from "../support/vault.ts";

describe("the title", () => {
  it.each([
    ["text", "Leeks", ["Leeks"]],
    ["# Leeks\ntext", "Leeks", ["Leeks"]],
    ["# *Leeks*\ntext", "Leeks", ["Leeks"]],
    ["# Other\ntext", "Leeks", ["Leeks", "Other"]],
    ["---\ntitle: A <b> & c\n---\ntext", "A <b> & c", ["A <b> & c"]],
    ['---\ntitle: "On [[Hidden|leeks]] %%no%%"\n---', "On leeks", ["On leeks"]],
  ])("of %j is %s", async (source, title, headings) => {
    const page = pageAt(await buildVault({ "Leeks.md": source }), "/leeks/");
    expect(page.one("head title").text).toContain(title);
    expect(page.texts("h1")).toEqual(headings);
  });
});

describe("properties", () => {
  it("show only if listed, with their links, and only those links count", async () => {
    const site = await buildVault({
      "coldframe.yaml": "properties: [Bed, friends, source, sown, empty]",
      "Leek.md": [
        "---",
        'bed: "[[North|the north bed]] <i>"',
        'friends: ["[[Gone]]", carrot]',
        "source: https://seeds.test/leek",
        "sown: 2024-03-09",
        "empty:",
        'price: "sekrit [[South]] [[receipt.png]]"',
        "---",
      ].join("\n"),
      "North.md": "",
      "South.md": "",
      "receipt.png": PNG,
    });
    const shown = pageAt(site, "/leek/").one(".properties");
    expect(shown.text).toContain("the north bed <i>");
    expect(shown.text).not.toContain("empty");
    expect(shown.targets("a")).toEqual(["/north/", "https://seeds.test/leek"]);
    expect(shown.texts("span.is-unresolved")).toEqual(["Gone"]);
    expect(shown.one("time").attribute("datetime")).toBe("2024-03-09");
    expect(pageAt(site, "/north/").targets(".backlinks a")).toEqual(["/leek/"]);
    expect(pageAt(site, "/south/").targets(".backlinks a")).toEqual([]);
    expect([...filesHolding(site, "sekrit"), ...filesHolding(site, "receipt")]).toEqual([]);
    expect(problemsOf(site.report)).toEqual(["warning unresolved-link Leek.md:3"]);
  });

  it("put cssclasses on the body", async () => {
    const site = await buildVault({ "A.md": "---\ncssclasses: [wide, null, cards]\n---" });
    expect(pageAt(site, "/a/").all("article.wide.cards")).toHaveLength(1);
  });

  it.each(["hen.png", '"[[hen.png]]"', '"![[hen.png|80]]"', "[[hen.png]]"])("publish the cover %s", async (value) => {
    const site = await buildVault({ "index.md": `---\ncover: ${value}\n---`, "pics/hen.png": PNG });
    expect(addressesOf(site)).toContain("/pics/hen.png");
  });
});

describe("dates", () => {
  const daysAt = (site: DiskVault, address: string) =>
    pageAt(site, address)
      .all("time[datetime]")
      .map((time) => time.attribute("datetime")!.slice(0, 10));

  function git(folder: string, ...command: string[]) {
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
    execFileSync("git", ["-C", folder, ...identity, ...command], { stdio: "ignore" });
  }

  function vaultWithHistory() {
    const site = new DiskVault({ "Old.md": "a line\n".repeat(20), "Dated.md": "---\ncreated: 2001-02-03\n---" });
    const commit = (day: string) => {
      git(site.vault, "add", "-A");
      git(site.vault, "commit", "-m", day, "--date", `${day}T23:30:00-08:00`);
    };
    git(site.vault, "init", "-b", "main");
    commit("2020-04-05");
    site.remove("Old.md");
    site.write({ "New.md": `${"a line\n".repeat(20)}more` });
    commit("2022-06-07");
    return site;
  }

  it("come from properties, else from git across renames, else from the file", async () => {
    const site = vaultWithHistory();
    site.write({ "Untracked.md": "" });
    await site.build();
    expect(daysAt(site, "/dated/")).toEqual(["2001-02-03", "2020-04-05"]);
    expect(daysAt(site, "/new/")).toEqual(["2020-04-05", "2022-06-07"]);
    expect(daysAt(site, "/untracked/")).toEqual(["2025-01-15"]);
  });

  it("don't come from a shallow clone, which gets a warning", async () => {
    const site = vaultWithHistory();
    git(site.root, "clone", "--depth=1", pathToFileURL(site.vault).href, "clone");
    const report = await site.build({ vault: join(site.root, "clone") });
    expect(daysAt(site, "/new/")).toEqual([]);
    expect(daysAt(site, "/dated/")).toEqual(["2001-02-03"]);
    expect(problemsOf(report)).toEqual(["warning shallow-clone"]);
  });

  it("come from the files, with a notice, while git refuses the repository", async () => {
    const site = vaultWithHistory();
    git(site.vault, "config", "core.repositoryFormatVersion", "99");
    expect(problemsOf(await site.build())).toEqual(["notice git-dates"]);
    expect(daysAt(site, "/new/")).toEqual(["2025-01-15"]);
    git(site.root, "config", "--file", join(site.vault, ".git/config"), "core.repositoryFormatVersion", "0");
    expect(problemsOf(await site.build())).toEqual([]);
    expect(daysAt(site, "/new/")).toEqual(["2020-04-05", "2022-06-07"]);
  });
});

describe("a note reads the same when saved", () => {
  const NOTE = "---\ntags: [été]\n---\n## Crème\n> [!note] “Fraîche”\n> oui ^b\n";
  const utf16 = Buffer.from(`\ufeff${NOTE}`, "utf16le");

  it.each([
    ["with a byte-order mark", `\ufeff${NOTE}`],
    ["with CRLF", NOTE.replaceAll("\n", "\r\n")],
    ["as UTF-16", utf16],
    ["as big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["as Windows-1252", Buffer.from(NOTE.replace("“", "\x93").replace("”", "\x94"), "latin1")],
  ])("%s", async (_, saved) => {
    const [plain, site] = [await buildVault({ "A.md": NOTE }), await buildVault({ "A.md": saved })];
    expect(bodyAt(site, "/a/").text).toContain("“Fraîche”");
    expect(site.read("/a/")).toBe(plain.read("/a/"));
  });
});
