export interface Font {
  /** Its class in the stylesheet, which lists the reader's fonts that resemble it. */
  kind: "hand" | "sans" | "round" | "heavy" | "mono";
  lineHeight: number;
  /** From the middle of a line to its baseline, in ems. */
  drop: number;
}

const HAND: Font = { kind: "hand", lineHeight: 1.25, drop: 0.27 };
const SANS: Font = { kind: "sans", lineHeight: 1.15, drop: 0.28 };
const MONO: Font = { kind: "mono", lineHeight: 1.2, drop: 0.33 };
/** Fonts by Excalidraw's font number. Any other number is handwriting or a custom font. */
const FONTS = new Map<unknown, Font>([
  [2, SANS],
  [3, MONO],
  [6, { kind: "round", lineHeight: 1.35, drop: 0.33 }],
  [7, { kind: "heavy", lineHeight: 1.15, drop: 0.35 }],
  [8, MONO],
  [9, SANS],
  [10, SANS],
]);

/** Letters of about the same width in Helvetica, in ems. */
const WIDTHS = new Map(
  Object.entries({
    "ijl'|": 0.222,
    " ftI.,:;!/\\[]": 0.278,
    'r()-`{}"*': 0.333,
    cksvxyzJ: 0.5,
    "FTZ+=<>~": 0.6,
    "ABEKPSVXY&": 0.667,
    wCDHNRU: 0.722,
    GOQ: 0.778,
    "mM%": 0.833,
    "W@": 0.944,
  }).flatMap(([letters, width]) => [...letters].map((letter) => [letter, width])),
);
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff00-\uff60]/u;
const INVISIBLE = /[\p{M}\p{Cf}]/u;

export function fontOf(family: unknown): Font {
  return FONTS.get(family) ?? HAND;
}

/** An estimate, in ems. */
export function textWidth(text: string, { kind }: Font): number {
  let width = 0;
  for (const character of text) {
    if (WIDE.test(character)) width += 1;
    else if (INVISIBLE.test(character)) continue;
    else width += kind === "mono" ? 0.586 : (WIDTHS.get(character.normalize("NFD")[0]!) ?? 0.556);
  }
  return width;
}
