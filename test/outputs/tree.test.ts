import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { buildOnDisk, buildVault, readTree, type TestVault } from "../support/vault.ts";

const stepsOf = (site: TestVault, page: string) => /data-tree="([^"]*)"/.exec(site.read(page))![1]!.split(" ");
function partAt(site: TestVault, step: string) {
  const [id, group, part] = step.split(".");
  return JSON.parse(site.read(`_coldframe/tree/${group}-${part}.json`))[id!] as { parts: number; rows: string[][] };
}
const titlesAt = (site: TestVault, step: string) => partAt(site, step).rows.map(([title]) => title);

describe("the file tree's data", () => {
  it("names only listed notes, in the order of navigation, and follows a change", async () => {
    const site = await buildVault({
      "Beds/Bed 10.md": "",
      "Beds/Bed 2.md": "",
      "Beds/Secret.md": "---\npublish: false\n---",
      "Quiet/Secret too.md": "---\nunlisted: true\n---",
    });
    const titles = () => stepsOf(site, "beds/bed-2/").map((step) => titlesAt(site, step));
    expect(titles()).toEqual([["Beds"], ["Bed 2", "Bed 10"]]);
    expect([...readTree(join(site.out, "_coldframe/tree")).values()].join()).not.toMatch(/secret|quiet/i);

    site.write({ "Beds/Bed 10.md": "---\ntitle: Beans\norder: 1\n---" });
    await site.build();
    expect(titles()).toEqual([["Beds"], ["Beans", "Bed 2"]]);
  });

  it("cuts a long folder into parts, and packs small folders together", async () => {
    const long = Array.from({ length: 105 }, (_, at) => [`Seeds/Packet ${at}.md`, ""]);
    const small = Array.from({ length: 20 }, (_, at) => [`Row ${at}/Plant.md`, ""]);
    const site = await buildOnDisk(Object.fromEntries([...long, ...small]));
    const last = stepsOf(site, "seeds/packet-104/").at(-1)!;
    expect(partAt(site, last).parts).toBe(2);
    expect(titlesAt(site, last)).toEqual([100, 101, 102, 103, 104].map((at) => `Packet ${at}`));
    expect(readdirSync(join(site.out, "_coldframe/tree"))).toHaveLength(4);
  });
});
