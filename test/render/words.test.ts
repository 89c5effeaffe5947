import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packageAssets } from "../../src/host/node/package.ts";
import { directionOf, loadLocale } from "../../src/render/words.ts";

const read = (language: string) => JSON.parse(readFileSync(`theme/locales/${language}.json`, "utf8"));
const placeholders = (words: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(words).map(([key, text]) => [key, text ? text.match(/\{\w*\}/g)?.sort() : "empty"]),
  );

test.each(["de", "fr", "es", "pt", "ru", "zh", "zh-Hant", "ja", "ko", "ar"])(
  "%s has English's keys and placeholders",
  (language) => {
    const translated = read(language);
    expect(translated.about).toMatch(/model-translated/i);
    for (const part of ["page", "browser"])
      expect(placeholders(translated[part])).toStrictEqual(placeholders(read("en")[part]));
  },
);

test("a region uses its language's words, and a language without a file English's", () => {
  expect(loadLocale(packageAssets, "pt-BR").page.search).toBe("Pesquisar");
  expect(loadLocale(packageAssets, "DE").browser.copy).toBe("Kopieren");
  expect(loadLocale(packageAssets, "he")).toEqual(loadLocale(packageAssets, "en"));
  expect(["he", "ar-EG", "ja"].map(directionOf)).toEqual(["rtl", "rtl", "ltr"]);
});

test("Chinese follows the script that is named, or else that of the region", () => {
  const search = (language: string) => loadLocale(packageAssets, language).page.search;
  expect(["zh-TW", "zh-hk", "zh-Hant", "zh-Hant-CN"].map(search)).toEqual(Array(4).fill("搜尋"));
  expect(["zh", "zh-CN", "zh-Hans-TW"].map(search)).toEqual(Array(3).fill("搜索"));
});
