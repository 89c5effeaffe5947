import { Script } from "node:vm";
import { expect, it, onTestFinished, vi } from "vitest";
import { linksAt } from "../support/html.ts";
import { buildVault } from "../support/vault.ts";

/** The first runs are still stopped by Node, only sooner. Returns the limits that were asked for. */
function shortenTimeLimits(runs: number) {
  const asked: (number | undefined)[] = [];
  const { runInContext } = Script.prototype;
  const spy = vi.spyOn(Script.prototype, "runInContext").mockImplementation(function (this: Script, context, options) {
    const isShortened = asked.length < runs && asked.push(options?.timeout);
    return runInContext.call(this, context, isShortened ? { ...options, timeout: 200 } : options);
  });
  onTestFinished(() => spy.mockRestore());
  return asked;
}

it("stops regular expressions that backtrack without end, and runs the other queries", async () => {
  const limits = shortenTimeLimits(2);
  const endless = "```query\n/^(a+)+$/\n```";
  const site = await buildVault({
    "A.md": endless,
    "B.md": endless.replace("a+", "a*"),
    "C.md": '```dataview\nLIST WHERE file.name = "Long"\n```',
    "Long.md": `${"a".repeat(60)}!`,
  });
  const stopped = expect.stringContaining("time limit");
  expect(site.report.diagnostics.map(({ message }) => message)).toEqual([stopped, stopped]);
  expect(limits).toEqual([8000, 1000]);
  expect(linksAt(site, "/c/")).toEqual({ Long: "/long/" });
});

it("runs a query that ran out of time again in the next build", async () => {
  const limits = shortenTimeLimits(2);
  const site = await buildVault({ "A.md": "```query\n/^(a+)+$/\n```", "Long.md": `${"a".repeat(60)}!` });
  expect((await site.build()).diagnostics).toHaveLength(1);
  expect(limits).toHaveLength(2);
});

it("sets no time limit on a query without a regular expression that could be slow", async () => {
  const limits = shortenTimeLimits(1);
  const site = await buildVault({ "A.md": '```dataview\nLIST split("kale, leek", ", ")\n```\n\n```query\nkale\n```' });
  expect(site.read("a/")).toContain(">leek</li>");
  expect(limits).toEqual([]);
});
