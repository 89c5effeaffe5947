import fc from "fast-check";
import { expect, test } from "vitest";
import { filesHolding } from "../../support/html.ts";
import { buildVault, textsOf } from "../../support/vault.ts";

const STRAYS = [
  "[a](https://example.com/?q=100%%)",
  "https://example.com/a%%20b",
  "`%%`",
  "```\n%%\n```",
  "```mermaid\ngraph TD\n%% remark\n```",
  "$$\nx %% remark\n$$",
  "$50\\%$",
  "| a | `%%` |\n| - | - |\n| [b](https://example.com/%%) | c |",
  "\\%\\%",
  "100\\%% sure",
];
/** A comment goes where `@` stands. */
const PLACES = [
  "@",
  "Sown @ today.",
  "## Beds @",
  "- [ ] Dig @\n- Rake",
  "> [!tip] Water @",
  "| a | b |\n| - | - |\n| @ | c |",
  "https://example.com/a@",
  "[a](https://example.com/%%) @",
  "`%%` @",
  "``````ad-tip\nWater @\n``````",
];
// prettier-ignore
const CONTENT = [
  " xyzzy", "\n", "\n\n", " [[Leek]]", " #xyzzy", "\n# xyzzy\n", " `xyzzy` ", " $$ ", " | ", " \\ ", " 5% ",
  " https://example.com/xyzzy ", "\n```mermaid\n%% xyzzy\nA --> B\n```\n", "\n~~~\n%% xyzzy %%\n~~~\n",
];

const blocks = fc.array(fc.constantFrom(...STRAYS, ...PLACES), { minLength: 2, maxLength: 8, size: "max" });
const content = fc.array(fc.constantFrom(...CONTENT), { maxLength: 6 }).map((parts) => parts.join(""));
const markers = fc.constantFrom(["%%", "%%"], ["<!--", "-->"]);
const notes = fc.sample(fc.tuple(blocks, fc.array(fc.tuple(markers, content), { minLength: 1, maxLength: 3 })), {
  seed: 1,
  numRuns: 200,
});

function vault(filled: boolean) {
  const files = notes.map(([parts, comments], index) => {
    let count = 0;
    const text = parts.join("\n\n").replaceAll("@", () => {
      const [[opener, closer], inside] = comments[count++ % comments.length]!;
      return `${opener}xyzzy${filled ? inside : ""} ${closer}`;
    });
    return [`Note ${index}.md`, `Start.\n\n${text}\n\nEnd, [[Leek]].\n`];
  });
  return { ...Object.fromEntries(files), "Leek.md": "Leek." };
}

test("changing a comment among stray markers changes no byte of the site", async () => {
  const [plain, filled] = [await buildVault(vault(false)), await buildVault(vault(true))];
  expect(filesHolding(filled, "xyzzy")).toEqual([]);
  expect(textsOf(filled.out)).toEqual(textsOf(plain.out));
  for (const [index, [parts]] of notes.entries()) {
    if (!parts.includes("100\\%% sure")) expect(plain.read(`/note-${index}/`)).toContain("End, ");
  }
}, 60_000);
