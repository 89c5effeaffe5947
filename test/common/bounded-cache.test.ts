import { expect, test } from "vitest";
import { BoundedCache } from "../../src/common/bounded-cache.ts";

test("forgets the least recently used value when it is full", () => {
  const cache = new BoundedCache(11);
  for (const key of ["a", "b", "a", "c"]) cache.remember(key, () => "old");
  expect(["a", "c", "b"].map((key) => cache.remember(key, () => "new"))).toEqual(["old", "old", "new"]);
});
