import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SYLLABLES = "ba ce di fo gu ha ke li mo nu pa re si to vu wa len dor mis tal".split(" ");
const NOTES_PER_FOLDER = 120;

/** Seeded numbers and made-up words. */
export function randomText() {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  // Squaring makes a few words and notes common and most rare, as in real vaults.
  const skewed = (limit) => Math.floor(random() ** 2 * limit);
  const spell = (number) => (number >= 20 ? spell(Math.floor(number / 20)) : "") + SYLLABLES[number % 20];
  const words = (length) => Array.from({ length }, () => spell(skewed(8000))).join(" ");
  return { skewed, spell, words };
}

/** Writes a vault of linked notes with headings, tags, callouts, tables, embeds and some code and math. */
export function generateVault(folder, count) {
  const { skewed, spell, words } = randomText();
  const name = (index) => `Note ${spell(index)} ${index}`;
  const link = () => `[[${name(skewed(count))}]]`;
  const paragraph = () => `${words(20)} ${link()} ${words(12)}. **${words(2)}** ${words(15)} ${link()}.`;

  for (let index = 0; index < count; index++) {
    const blocks = [
      `---\ntags: [topic/${spell(skewed(200))}]\ncreated: 2024-0${1 + (index % 9)}-15\n---`,
      `${paragraph()} ^intro`,
      `## First\n\n${paragraph()} %% ${words(5)} %%`,
      `- ${words(6)}\n- [ ] ${words(5)} #${spell(skewed(100))}\n- ${link()}`,
      `## Second\n\n${paragraph()}`,
      index % 4 === 0 && `> [!note] ${words(3)}\n> ${words(25)}`,
      index % 10 === 1 && `| a | b |\n| - | - |\n| ${words(2)} | ${link()} |`,
      index % 10 === 2 && `![[${name(skewed(count))}#^intro]]`,
      index % 50 === 3 && `\`\`\`js\nconst ${spell(index)} = ${index} * Math.PI;\n\`\`\``,
      index % 50 === 4 && `$$\\sum_{i=1}^{${index}} x_i^2$$`,
    ];
    const group = Math.floor(index / NOTES_PER_FOLDER);
    const parent = join(folder, `Area ${Math.floor(group / 12)}`, `Topic ${group}`);
    if (index % NOTES_PER_FOLDER === 0) mkdirSync(parent, { recursive: true });
    writeFileSync(join(parent, `${name(index)}.md`), `${blocks.filter(Boolean).join("\n\n")}\n`);
  }
}
