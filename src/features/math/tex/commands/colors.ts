import { fill, type Command, type Context } from "../command.ts";
import type { TokenReader } from "../reader.ts";
import { textOf, type Token } from "../tokens.ts";

/** LaTeX's colour names that CSS lacks, approximately. */
const LATEX_COLORS: ReadonlyMap<string, string> = new Map(
  `Apricot fbb982,Bittersweet c04f17,BlueGreen 00b3b8,BrickRed b6321c,BurntOrange f7921d,CarnationPink f282b4,
  Cerulean 00a2e3,Dandelion fdbc42,Emerald 00a99d,GreenYellow dfe674,JungleGreen 00a99a,Mahogany a9341f,Melon f89e7b,
  Mulberry a93c93,NavyBlue 006eb8,OliveGreen 3c8031,Peach f7965a,Periwinkle 7977b8,PineGreen 008b72,ProcessBlue 00b0f0,
  RawSienna 974006,RedOrange f26035,RedViolet a1246b,Rhodamine ef559f,RoyalPurple 613f99,RubineRed ed017d,Sepia 671800,
  TealBlue 00aeb3,VioletRed ef58a0,WildStrawberry ee2967,YellowOrange faa21a`
    .split(/,\s*/)
    .map((entry) => entry.split(" ") as [string, string]),
);

/** Six hex digits, which KaTeX takes without a `#`. */
function fromModel(model: string, value: string): string {
  if (model === "HTML") return value;
  const numbers = value.split(",").map((part) => Number(part) * (model === "RGB" ? 1 : 255));
  const channels = model === "gray" ? [...numbers, ...numbers, ...numbers] : numbers;
  return channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("");
}

/** Returns a colour that KaTeX accepts. MathJax passes any colour to the browser, which ignores invalid ones. */
function resolveColor(value: string, model: string | undefined, { colors }: Context): string {
  const rgb = /^rgba?\((\d+,\s*\d+,\s*\d+)[^)]*\)$/.exec(value)?.[1];
  let color = colors.get(value) ?? LATEX_COLORS.get(value) ?? value;
  if (rgb) color = fromModel("RGB", rgb);
  else if (model && model !== "named") color = fromModel(model, value);
  return /^(#[\da-f]{3,4}|#[\da-f]{8}|#?[\da-f]{6}|[a-z]+)$/i.test(color) ? color : "currentcolor";
}

/** The colour as a single token, so that its `#` is not taken for a parameter. */
function readColor(reader: TokenReader, context: Context): Token[] {
  const model = reader.optional();
  return [resolveColor(textOf(reader.argument()), model && textOf(model), context)];
}

export const defineColor: Command = (reader, context) => {
  const [name, model, value] = [reader.argument(), reader.argument(), reader.argument()];
  context.colors.set(textOf(name), resolveColor(textOf(value), textOf(model), context));
  return [];
};

/** `\bbox[yellow, 5px, border: 1px solid red]{x}`. The padding is KaTeX's own. */
const bbox: Command = (reader, context) => {
  const options = textOf(reader.optional() ?? []).split(/\s*[,;]\s*(?![^(]*\))/);
  const fillColor = options.find((option) => /^(#\w+|[a-z]+|rgba?\(.*\))$/i.test(option)) ?? "transparent";
  const border = options.find((option) => /^border\s*:/.test(option));
  const borderColor = border
    ?.split(/[\s:]+/)
    .findLast((word) => !/^(border|solid|dashed|dotted|double|[\d.].*)$/.test(word));
  const body = fill(context.display ? "$\\displaystyle #1$" : "$#1$", reader.argument());
  const background = [resolveColor(fillColor, undefined, context)];
  if (!border) return fill("\\colorbox{#1}{#2}", background, body);
  return fill("\\fcolorbox{#1}{#2}{#3}", [resolveColor(borderColor ?? "", undefined, context)], background, body);
};

/** Of a formula's own CSS, only the colour is kept. */
const style: Command = (reader, context) => {
  const color = /(?:^|;)\s*color\s*:([^;]+)/.exec(textOf(reader.argument()))?.[1];
  if (!color) return fill("{#1}", reader.argument());
  return fill("\\textcolor{#1}{#2}", [resolveColor(color.trim(), undefined, context)], reader.argument());
};

export const COLOR_COMMANDS: Record<string, Command> = { "\\bbox": bbox, "\\style": style, "\\htmlStyle": style };

/** KaTeX's own commands, with their colours put in a form that it accepts. */
export const COLOR_ARGUMENTS: Record<string, Command> = {
  "\\color": (reader, context) => fill("{#1}", readColor(reader, context)),
  "\\textcolor": (reader, context) => fill("{#1}", readColor(reader, context)),
  "\\colorbox": (reader, context) => fill("{#1}", readColor(reader, context)),
  "\\fcolorbox": (reader, context) => fill("{#1}{#2}", readColor(reader, context), readColor(reader, context)),
};
