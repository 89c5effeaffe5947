import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { bucketFile, parseLocation, type Bucket, type GraphData } from "../../src/outputs/graph/format.ts";
import { pageAt } from "../support/html.ts";
import { buildVault, readTree, type TestVault } from "../support/vault.ts";

const FILES = {
  "coldframe.yaml": "properties: [beside]",
  "index.md": "[[Kale]] [[Kale]] [[Leek]] [[index]] [[Diary]] [[Aside]] [[Gone]] %% [[Mint]] #secret %%",
  "Kale.md": '---\nbeside: "[[Leek]]"\nunshown: "[[Mint]]"\ntags: [Crop/Leaf]\n---\nGreen. #crop/leaf',
  "Leek.md": "Tall.",
  "Mint.md": "Alone.",
  "Diary.md": "---\npublish: false\n---\n[[Kale]] #secret",
  "Aside.md": "---\nunlisted: true\n---\n[[Kale]] #aside",
};
const seeds = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`Seeds/Seed ${at}.md`, "[[Leek]]"]));

const read = (site: TestVault, name: string) => JSON.parse(site.read(`_coldframe/graph/${name}`));
const graphFiles = (site: TestVault) => readTree(join(site.out, "_coldframe/graph"));
const locationAt = (site: TestVault, address: string) => pageAt(site, address).one("main").attribute("data-graph");
const lines = ({ nodes, links }: GraphData) =>
  links.flatMap((targets, from) => targets.map((to) => `/${nodes[from]![1]} /${nodes[to]![1]}`)).sort();

function around(site: TestVault, address: string): GraphData {
  const { slot, url } = parseLocation(locationAt(site, address)!);
  const { nodes, neighbourhoods }: Bucket = read(site, bucketFile(slot % read(site, "index.json").buckets));
  const [members, links] = neighbourhoods.find(([[own]]) => nodes[own!]![1] === url)!;
  return { nodes: members.map((index) => nodes[index]!), links };
}

describe("the graph's data", () => {
  it("holds listed notes, their links, shown properties and tags, and nothing else", async () => {
    const site = await buildVault(FILES);
    const expected = ["/ /kale/", "/ /leek/", "/kale/ /leek/", "/kale/ /tags/crop/leaf/"];
    expect(lines(read(site, "all.json"))).toEqual(expected);
    expect(lines(around(site, "/kale/"))).toEqual(expected);
    expect(around(site, "/mint/").nodes).toEqual([["Mint", "mint/"]]);
    expect([...graphFiles(site).values()].join()).not.toMatch(/diary|aside|secret|gone/i);
    expect(graphFiles(site).size).toBe(3);
    expect(locationAt(site, "/tags/crop/")).toBeUndefined();
  });

  it("caps a large neighbourhood, and keeps a page's location as the vault grows", async () => {
    const site = await buildVault(FILES);
    const location = locationAt(site, "/mint/");
    site.write({ ...seeds(40), "Leek.md": "[[Mint]]" });
    await site.build();
    expect(read(site, "index.json").buckets).toBe(4);
    expect(locationAt(site, "/mint/")).toBe(location);
    expect(around(site, "/leek/").nodes).toHaveLength(25);
    expect(lines(around(site, "/leek/"))).toContain("/leek/ /mint/");
    for (let at = 0; at < 40; at++)
      expect(lines(around(site, `/seeds/seed-${at}/`))).toEqual([`/seeds/seed-${at}/ /leek/`]);
  });

  it("changes with links, titles and tags as a clean build would, and not with text", async () => {
    const site = await buildVault({ ...FILES, ...seeds(20) });
    const before = graphFiles(site);
    site.write({ "Leek.md": "Taller." });
    await site.build();
    expect(graphFiles(site)).toEqual(before);
    for (const leek of ["[[Kale]]", "[[Mint]]", "[[Mint]] #root", "---\ntitle: Allium\n---\n[[Mint]] #root"]) {
      site.write({ "Leek.md": leek });
      await site.build();
      expect(graphFiles(site)).toEqual(graphFiles(await buildVault({ ...FILES, ...seeds(20), "Leek.md": leek })));
    }
  });
});
