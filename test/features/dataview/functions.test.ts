import { describe, expect, it, vi } from "vitest";
import { Database } from "../../../src/incremental/database.ts";
import type { ListedView } from "../../../src/model/listed.ts";
import type { Document } from "../../../src/model/types.ts";
import { QueryContext, QueryError } from "../../../src/query/context.ts";
import {
  binaryOperation,
  callFunction,
  ExternalLink,
  isTruthy,
  Lambda,
  parseDuration,
  valueToText,
  type BinaryOperator,
} from "../../../src/features/dataview/functions/index.ts";
import { QueryIndex } from "../../../src/query/query-index.ts";
import { LinkValue, ObjectValue, parseIsoDate, typeOf, type Value } from "../../../src/query/values.ts";

// Expected values are those of the plugin's reference (functions.md), or follow from its source where that differs.

function newContext(language = "en") {
  const emptyVault = { resolve: () => undefined, unusedPicture: () => undefined } as unknown as ListedView;
  const order = new Intl.Collator("en").compare;
  return new QueryContext({ source: "" }, { host: { path: "Host.md" } as Document, mayRunPatterns: true }, undefined, {
    index: new QueryIndex(emptyVault, new Database(), new Map()),
    now: () => Date.parse("2024-02-14T09:30:00Z"),
    today: () => Date.parse("2024-02-14"),
    language,
    icon: () => undefined,
    withinTime: (_, work) => work(),
    textOrder: order,
    naturalOrder: order,
    word: (key) => key,
  });
}

const call = (name: string, ...args: Value[]) => callFunction(name, args, newContext());
const date = (text: string) => parseIsoDate(text)!;
const dur = (text: string) => parseDuration(text)!;
const object = (fields: Record<string, Value>) => new ObjectValue(Object.entries(fields));
const link = (path: string, rest: Partial<LinkValue> = {}) => new LinkValue({ path, ...rest });
const fn = (body: (a: number, b: number) => Value) => new Lambda((args) => body(...(args as [number, number])));
const comparable = (value: Value) =>
  ["date", "duration"].includes(typeOf(value)) ? [typeOf(value), (value as ReturnType<typeof date>).toISO()] : value;

const CALLS: [name: string, args: Value[], result: Value][] = [
  ["object", ["a", 4, "c", "yes"], object({ a: 4, c: "yes" })],
  ["list", [1, 2, 3], [1, 2, 3]],
  ["array", ["a", "b"], ["a", "b"]],
  ["date", ["2020-04-18"], date("2020-04-18")],
  ["date", ["soon"], null],
  ["date", [link("2021-04-16")], date("2021-04-16")],
  ["date", [link("Undated")], null],
  ["date", ["12/31/2022", "MM/dd/yyyy"], date("2022-12-31")],
  ["date", ["210313", "yyMMdd"], date("2021-03-13")],
  // The reference gives this one in UTC+1.
  ["date", ["946778645000", "x"], date("2000-01-02T02:04:05")],
  ["date", ["03-05", "MM-dd"], date("2024-03-05")],
  ["date", ["tomorrow"], date("2024-02-15")],
  ["date", ["sow"], date("2024-02-12")],
  ["date", ["end-of-month"], date("2024-02-29T23:59:59.999")],
  ["dur", ["8 minutes, 4 seconds"], dur("8m4s")],
  ["dur", ["8 minutes or so"], null],
  ["number", [["18 years", 34, "hmm"]], [18, 34, null]],
  ["string", [dur("8 hours")], "8 hours"],
  ["string", [date("2021-08-15")], "August 15, 2021"],
  ["string", [date("2021-08-15T13:05")], "1:05 PM - August 15, 2021"],
  ["string", [[1, [2, null], object({ a: true })]], "1, [2, \\-], { a: true }"],
  ["string", [link("A/B.md", { fragment: "C" })], "[[A/B.md#C|B > C]]"],
  ["embed", [link("Hello.png")], link("Hello.png", { embed: true })],
  ["elink", ["www.google.com", "Google"], new ExternalLink("www.google.com", "Google")],
  ["typeof", [[1, 2, 3]], "array"],
  ["typeof", [dur("8 minutes")], "duration"],
  ["round", [16.555555], 17],
  ["round", [16.555555, 2], 16.56],
  ["trunc", [[12.937, -93.33333]], [12, -93]],
  ["floor", [[12.937, -0.837764]], [12, -1]],
  ["ceil", [[12.937, -93.33333]], [13, -93]],
  ["min", [[1, null, 3]], 1],
  ["min", ["a", "ab", "abc"], "a"],
  ["max", [1, 2, 3], 3],
  ["max", [[]], null],
  ["sum", [[1, 2, 3]], 6],
  ["sum", [[]], null],
  ["product", [[1, 2, 4]], 8],
  ["average", [[1, 2]], 1.5],
  ["reduce", [[100, 20, 3], "-"], 77],
  ["reduce", [["⭐", 3], "*"], "⭐⭐⭐"],
  ["reduce", [[1, 0], "&"], false],
  ["reduce", [[1, null, 2], fn((a, b) => a + b)], 3],
  ["minby", [[1, 2, 3], fn((k) => -k)], 3],
  ["maxby", [[1, 2, 3], fn((k) => -k)], 1],
  ["contains", ["Hello", ["Lo", "lo"]], [false, true]],
  ["contains", [["this", "is", "example"], "ex"], true],
  ["contains", [null, "a"], false],
  ["icontains", ["Hello", "Lo"], true],
  [
    "econtains",
    [
      ["this", "is", "example"],
      ["ex", "is"],
    ],
    [false, true],
  ],
  ["econtains", [object({ key: "value" }), ["key", "value", "constructor"]], [true, false, false]],
  ["containsword", [["word", "Words"], "Word"], [true, false]],
  ["extract", [[object({ a: 1, b: 2 })], "a"], [object({ a: 1 })]],
  ["sort", [["a", "b", "aa"]], ["a", "aa", "b"]],
  ["sort", [[1, 3, 2], fn((k) => -k)], [3, 2, 1]],
  ["reverse", [[1, 2, 3]], [3, 2, 1]],
  ["length", [object({ hello: 1, goodbye: 2 })], 2],
  ["length", [null], 0],
  ["nonnull", [[null, false]], [false]],
  ["firstvalue", [[null, 1, 2]], 1],
  ["all", [true, false], false],
  ["all", [[1, 2, 3], fn((x) => x > 0)], true],
  ["any", [[true, false]], true],
  ["none", [[]], true],
  ["join", [[1, 2, 3]], "1, 2, 3"],
  ["join", [[1, 2, 3], " "], "1 2 3"],
  ["join", [6], "6"],
  ["filter", [[1, 2, 3], fn((x) => x >= 2)], [2, 3]],
  ["unique", [[1, 3, 7, 3, 1]], [1, 3, 7]],
  ["map", [[1, 2, 3], fn((x) => x + 2)], [3, 4, 5]],
  ["map", [null, fn((x) => x)], null],
  ["flat", [[1, [2, [3]]]], [1, 2, [3]]],
  ["flat", [[1, [21, 22], [[311, 312]]], 4], [1, 21, 22, 311, 312]],
  ["slice", [[1, 2, 3, 4, 5], -2], [4, 5]],
  ["regextest", ["what", ["what's up dog?", null]], [true, false]],
  ["regexmatch", ["what", "what's up dog?"], false],
  ["regexmatch", ["\\w+", "hello"], true],
  ["regexreplace", ["Suite 1000", "\\d+", "-"], "Suite -"],
  ["regexreplace", ["ab", "(a)(b)", "$2$1"], "ba"],
  ["replace", [["yes", "ree"], "e", "a"], ["yas", "raa"]],
  ["lower", [["YES", null]], ["yes", null]],
  ["upper", ["Test"], "TEST"],
  ["split", ["hello there world", " ", 2], ["hello", "there"]],
  ["split", ["hello there", "( )(x)?"], ["hello", " ", "", "there"]],
  ["startswith", ["yes", "ye"], true],
  ["endswith", ["yes", "ye"], false],
  ["padleft", ["yes", 5, "!"], "!!yes"],
  ["padright", ["hello", 7], "hello  "],
  ["substring", ["hello", 2, 4], "ll"],
  ["truncate", ["Hello there!", [8, 20]], ["Hello...", "Hello there!"]],
  ["truncate", ["Hello there!", 8, "/"], "Hello t/"],
  ["default", [[1, 2, null], 3], [1, 2, 3]],
  ["ldefault", [[1, 2, null], 3], [1, 2, null]],
  ["display", [["**Hello** World", "[Hello](https://example.com) [[World]]"]], "Hello World, Hello World"],
  ["display", [link("path/to/file.md")], "file"],
  ["choice", [[true, false], "yes", "no"], ["yes", "no"]],
  ["striptime", [date("2022-01-05T12:18:04")], date("2022-01-05")],
  ["localtime", [date("2022-01-05T12:00Z")], date("2022-01-05T12:00Z")],
  ["dateformat", [date("2022-01-05T12:18:04"), "yyyy-MM-dd HH:mm:ss"], "2022-01-05 12:18:04"],
  ["durationformat", [dur("3 days 7 hours 43 seconds"), "ddd'd' hh'h' ss's'"], "003d 07h 43s"],
  ["durationformat", [dur("14d"), "s 'seconds'"], "1209600 seconds"],
  ["currencyformat", [123456.789, "EUR"], "€123,456.79"],
  [
    "meta",
    [link("My Project", { fragment: "^9bcbe8" })],
    object({ display: null, embed: false, path: "My Project", subpath: "9bcbe8", type: "block" }),
  ],
];

describe("Dataview's functions", () => {
  it.each(CALLS)("%s (%#)", (name, args, result) => {
    expect(comparable(call(name, ...args))).toEqual(comparable(result));
  });

  it("links, and lets a label hide the name of a target that is not public", () => {
    expect(call("string", call("link", "Hello"))).toBe("[[Hello|Hello]]");
    const labelled = call("link", "Secret", "Goodbye");
    expect(call("display", labelled)).toBe("Goodbye");
    expect(call("string", [labelled, call("meta", labelled)])).not.toContain("Secret");
  });

  it("hashes to a fixed number that each argument changes", () => {
    const hashes = [call("hash", "a", "b"), call("hash", "a", "c"), call("hash", "a", "b", 1), call("hash", "a", "b")];
    expect(new Set(hashes).size).toBe(3);
  });

  it("formats in the site's language", () => {
    expect(callFunction("currencyformat", [123456.789, "EUR"], newContext("de"))).toBe("123.456,79\u00a0€");
    expect(callFunction("dateformat", [date("2022-03-05"), "MMMM"], newContext("de"))).toBe("März");
  });

  it.each([
    [["today"], true],
    [["12:30", "HH:mm"], true],
    [["2020-01-01"], false],
    [["2020", "yyyy"], false],
  ])("knows whether date(%j) reads the clock", (args, readsClock) => {
    const context = newContext();
    const clocks = [vi.spyOn(context.site, "now"), vi.spyOn(context.site, "today")];
    callFunction("date", args, context);
    expect(clocks.some(({ mock }) => mock.calls.length > 0)).toBe(readsClock);
  });

  it.each<[string, Value[], string]>([
    ["lenght", [], "Did you mean length()?"],
    ["constructor", [], "There is no function"],
    ["lower", [1], "lower() was given a number. Give it text."],
    ["object", ["a"], "names and values in turn"],
    ["sum", [[1, null]], "nonnull()"],
    ["regextest", ["(", "a"], "not a regular expression"],
    ["date", ["soon", "yyyy"], "does not fit the format"],
    ["currencyformat", [1, "euros"], "three letters"],
    ["padleft", ["a", 1e12], "limit"],
    ["replace", ["a".repeat(1e5), "a", "b".repeat(1e5)], "limit"],
    ["regexreplace", ["a".repeat(1e5), "a", "$`"], "limit"],
    ["join", [Array(1e4).fill("a".repeat(1e5))], "limit"],
    ["flat", [Array(1e4).fill(Array(1e4).fill(1))], "limit"],
  ])("explains a faulty call of %s (%#)", (name, args, message) => {
    expect(() => call(name, ...args)).toThrow(QueryError);
    expect(() => call(name, ...args)).toThrow(message);
  });
});

describe("Dataview's operators", () => {
  it.each<[Value, BinaryOperator, Value, string]>([
    [7, "%", 4, "3"],
    ["a", "+", 1, "a1"],
    [3, "*", "ab", "ababab"],
    [[1], "+", [2], "1, 2"],
    [object({ a: 1, b: 1 }), "+", object({ b: 2 }), "{ a: 1, b: 2 }"],
    [date("2021-03-10"), "-", date("2020-01-01"), "1 year, 2 months, 1 week, 2 days"],
    [dur("1 mo"), "+", date("2021-01-31"), "February 28, 2021"],
    [dur("45 min"), "*", 2, "1 hour, 30 minutes"],
    [date("2021-03-10"), "-", null, "\\-"],
    [null, "<", 0, "true"],
    ["a", "<", "B", "true"],
    [[], "<", false, "true"],
    [1, "=", "1", "false"],
    [link("A", { label: "x" }), "!=", link("A"), "false"],
  ])("works out case %#", (left, operator, right, text) => {
    const context = newContext();
    expect(valueToText(binaryOperation(operator, left, right, context), context)).toBe(text);
  });

  it.each<[Value, BinaryOperator, Value]>([
    [1, "+", null],
    ["a", "*", 1e12],
    [dur("1h"), "/", 0],
    [date("2020-01-01"), "+", dur("999999999 years")],
  ])("refuses case %#", (left, operator, right) => {
    expect(() => binaryOperation(operator, left, right, newContext())).toThrow(QueryError);
  });

  it("counts empty values as false", () => {
    expect([null, 0, "", [], object({}), dur("0s")].filter(isTruthy)).toEqual([]);
    expect(["0", [null], link("A"), date("2020-01-01")].every(isTruthy)).toBe(true);
  });
});
