import fc from "fast-check";
import { expect, test } from "vitest";
import { Database } from "../../src/incremental/database.ts";
import { fingerprint, Handle } from "../../src/incremental/fingerprint.ts";
import { defineIndex } from "../../src/incremental/indexes.ts";

class Word extends Handle {}

/** Texts by name, and some values that follow from them. `runs` lists each computation. */
function library(texts: Record<string, string>) {
  const database = new Database();
  const runs: string[] = [];
  const derive = <Value>(name: string, compute: (key: string) => Value, options = {}) =>
    database.derive(name, (key) => (runs.push(`${name} ${key}`.trim()), compute(key)), options);
  database.defineHandles("word", (id) => new Word(`word:${id}`));
  const names = database.input("names", () => Object.keys(texts).sort());
  const text = database.input("text", (name) => texts[name]);
  const words = derive("words", (name) => text(name)?.split(" ").filter(Boolean) ?? []);
  const count = derive("count", (name) => words(name).length);
  const total = derive("total", () => names().reduce((sum, name) => sum + count(name), 0));
  const first = derive("first", (name) => [words(name)[0], new Word(`word:${words(name)[0]}`)], { stored: true });
  const index = defineIndex(database, "by word", {
    members: () => names(),
    partOf: (name: string) => words(name),
    keysOf: (list: string[]) => list,
    compare: (a, b) => (a < b ? -1 : 1),
  });
  const holders = derive("holders", (word) => index.get(word).join());
  const refresh = () => [names, text].forEach((input) => input.refreshAll());
  const save = () =>
    Buffer.concat(database.save(["total", "first", "holders"].flatMap((name) => database.cellsOf(name))));
  return { database, runs, derive, text, total, first, holders, refresh, save };
}

test("a value that comes out equal stops the change there", () => {
  const texts = { a: "one two", b: "three" };
  const { total, runs, refresh } = library(texts);
  expect(total()).toBe(3);
  texts.a = "uno dos";
  refresh();
  runs.length = 0;
  expect(total()).toBe(3);
  expect(runs).toEqual(["words a", "count a"]);
});

test("a failed look-up is a read", () => {
  const texts: Record<string, string> = { a: "one" };
  const { holders, first, refresh } = library(texts);
  expect([holders("two"), first("b")[0]]).toEqual(["", undefined]);
  texts.b = "two";
  refresh();
  expect([holders("two"), first("b")[0]]).toEqual(["b", "two"]);
});

test("the next process verifies, and computes only what changed", () => {
  const texts = { a: "one two", b: "three" };
  const before = library(texts);
  void [before.total(), before.first("a"), before.first("b")];
  const snapshot = before.save();
  texts.b = "four";
  const { database, total, first, runs, refresh } = library(texts);
  database.restore(snapshot);
  refresh();
  expect([total.isCurrent(), first.isCurrent("b")]).toEqual([true, false]);
  expect(first("a")).toEqual(["one", new Word("word:one")]);
  expect(runs).toEqual(["words b", "count b"]);
});

test("a reader that catches an error runs again when its cause is gone", () => {
  const texts = { a: "bad" };
  const { derive, text, refresh } = library(texts);
  const strict = derive("strict", (name) => {
    if (text(name) === "bad") throw new Error("bad");
    return text(name);
  });
  const lenient = derive("lenient", (name) => {
    try {
      return strict(name);
    } catch {
      return "caught";
    }
  });
  expect(lenient("a")).toBe("caught");
  texts.a = "good";
  refresh();
  expect(lenient("a")).toBe("good");
});

test("nothing that was computed while waiting is kept, even if the signal was caught", async () => {
  const { database, derive } = library({});
  let loaded: string | undefined;
  const late = derive("late", () => {
    try {
      return loaded ?? database.waitFor(Promise.resolve().then(() => (loaded = "whole")));
    } catch {
      return "half";
    }
  });
  expect(await database.run(() => late())).toBe("whole");
});

test("a lazy field passes its reads on to every reader, also after a restart", () => {
  const texts = { a: "one" };
  const start = () => {
    const made = library(texts);
    const shout = made.database.lazy(() => made.text("a")!.toUpperCase());
    return { ...made, echo: made.derive("echo", (key) => key + shout()) };
  };
  const before = start();
  expect([before.echo("1"), before.echo("2")]).toEqual(["1ONE", "2ONE"]);
  const after = start();
  after.database.restore(Buffer.concat(before.database.save(before.database.cellsOf("echo"))));
  expect(after.echo.isCurrent("1")).toBe(true);
  texts.a = "two";
  after.refresh();
  expect([after.echo("1"), after.echo("2")]).toEqual(["1TWO", "2TWO"]);
});

test("a dropped value is computed again without disturbing its readers", () => {
  const { derive, text, runs } = library({ a: "one", b: "two" });
  const large = derive("large", (name) => [text(name)], { keep: 1 });
  const reader = derive("reader", (name) => large(name).length);
  void [reader("a"), reader("b"), large("a"), reader("a")];
  expect(runs).toEqual(["reader a", "large a", "reader b", "large b", "large a"]);
});

test("heavy values are dropped sooner than light ones", () => {
  const { derive, text, runs } = library({ a: "1", b: "2", c: "long" });
  const copy = derive("copy", (name) => text(name), { keep: 3, weigh: (value) => value!.length });
  void [copy("a"), copy("b"), copy("a"), copy("c"), copy("c"), copy("a")];
  expect(runs).toEqual(["copy a", "copy b", "copy c", "copy a"]);
});

test("a circle and a value with hidden state are faults", () => {
  const { derive } = library({});
  const circle: () => number = derive("circle", () => circle());
  expect(circle).toThrow("depends on itself");
  expect(derive("closure", () => ({ run: () => 1 }))).toThrow("plain data");
});

test("different values have different fingerprints", () => {
  const values = [[], [[]], [[], []], [[[]]], {}, "", "a", ["a"], ["a", ""], ["", "a"], { a: "" }, 0, 1, null, false];
  expect(new Set(values.map(fingerprint)).size).toBe(values.length);
  const many = Array.from({ length: 200_000 }, (_, at) => fingerprint(`Note ${at}.md`));
  expect(new Set(many).size).toBe(many.length);
});

test("after any edits and restarts, each value equals a fresh one", () => {
  const name = fc.constantFrom("a", "b", "c");
  const step = fc.record({
    name,
    text: fc.option(fc.array(name, { maxLength: 3 })),
    ask: fc.subarray(["a", "b", "c"]),
    restart: fc.boolean(),
  });
  const all = (made: ReturnType<typeof library>, names: string[]) =>
    names.map((key) => [made.total(), made.first(key), made.holders(key)]);
  fc.assert(
    fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
      const texts: Record<string, string> = {};
      let made = library(texts);
      for (const { name, text, ask, restart } of steps) {
        if (restart) {
          all(made, ["a", "b", "c"]);
          const snapshot = made.save();
          (made = library(texts)).database.restore(snapshot);
        }
        if (text) texts[name] = text.join(" ");
        else delete texts[name];
        made.refresh();
        expect(all(made, ask)).toEqual(all(library(texts), ask));
      }
    }),
    { seed: 12, numRuns: 500 },
  );
});
