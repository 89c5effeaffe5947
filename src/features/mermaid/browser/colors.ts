type Rgb = [red: number, green: number, blue: number];
export type Theme = { background: string; fontFamily: string } & Record<string, unknown>;

const HUES = ["blue", "green", "orange", "purple", "cyan", "pink", "yellow", "red"];
const MINIMUM_CONTRAST = 4.5;

let canvas: CanvasRenderingContext2D | undefined;

/** Blends CSS colours on a canvas, which understands every colour syntax. Mermaid understands only a few. */
function paint(...layers: [color: string, opacity?: number][]): Rgb {
  canvas ??= document.createElement("canvas").getContext("2d", { willReadFrequently: true })!;
  for (const [color, opacity = 1] of [["#fff"] as const, ...layers]) {
    canvas.fillStyle = "transparent";
    canvas.fillStyle = color;
    canvas.globalAlpha = opacity;
    canvas.fillRect(0, 0, 1, 1);
  }
  return [...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)] as Rgb;
}

function variable(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`);
}

/** One of the theme's colours, thinned with the page's background. */
function tint(name: string, strength = 1): string {
  const rgb = paint([variable("background-primary")], [variable(name), strength]);
  return `#${rgb.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** The variables of Mermaid's base theme, from those of the site. */
export function themeVariables(): Theme {
  const [text, line, border] = [tint("text-normal"), tint("text-muted"), tint("text-faint", 0.45)];
  const [paper, panel] = [tint("background-primary"), tint("background-secondary")];
  const [node, outline] = [tint("text-accent", 0.12), tint("text-accent", 0.7)];
  const hue = (index: number, strength: number): string => tint(`color-${HUES[index % HUES.length]}`, strength);
  const all = (names: string, color: string): [string, string][] => names.split(" ").map((name) => [name, color]);
  const series = Array.from({ length: 12 }, (_, index) => [
    ...all(`cScale${index} fillType${index}`, hue(index, 0.28)),
    ...all(`pie${index + 1}`, hue(index, index < HUES.length ? 0.42 : 0.2)),
    ...all(`git${index}`, hue(index, 0.45)),
    ...all(`cScaleInv${index}`, hue(index, 0.7)),
    ...all(`cScaleLabel${index} gitBranchLabel${index}`, text),
  ]);
  const colors = Object.fromEntries([
    ...all("primaryColor taskBkgColor", node),
    ...all("primaryBorderColor taskBorderColor activeTaskBorderColor", outline),
    ...all("secondaryColor tertiaryColor clusterBkg rowEven doneTaskBkgColor excludeBkgColor sectionBkgColor", panel),
    ...all("secondaryBorderColor tertiaryBorderColor clusterBorder gridColor doneTaskBorderColor", border),
    ...all(
      "edgeLabelBackground rowOdd altSectionBkgColor pieStrokeColor pieOuterStrokeColor sequenceNumberColor",
      paper,
    ),
    ...all("textColor primaryTextColor secondaryTextColor tertiaryTextColor noteTextColor taskTextDarkColor", text),
    ...all("lineColor arrowheadColor", line),
    ...all("noteBkgColor", tint("color-yellow", 0.16)),
    ...all("noteBorderColor", tint("color-yellow", 0.55)),
    ...all("activeTaskBkgColor", tint("text-accent", 0.3)),
    ...all("critBkgColor", tint("color-red", 0.3)),
    ...series.flat(),
  ]);
  return {
    ...colors,
    background: paper,
    darkMode: document.body.classList.contains("theme-dark"),
    fontFamily: getComputedStyle(document.body).fontFamily,
    fontSize: "15px",
    pieOpacity: "1",
    useGradient: false,
    dropShadow: "none",
    xyChart: { backgroundColor: "transparent", plotColorPalette: HUES.map((_, index) => hue(index, 0.8)).join() },
  };
}

/**
 * An author picks a fill for one colour mode. A label that is illegible on it in the other mode turns black or white.
 */
export function keepLabelsLegible(svg: SVGElement): void {
  const page = variable("background-primary");
  const changes: [label: HTMLElement | SVGElement, color: string][] = [];
  for (const node of svg.querySelectorAll(".node, .cluster")) {
    const shape = node.querySelector("rect, polygon, circle, ellipse, path");
    if (!shape) continue;
    const { fill, fillOpacity } = getComputedStyle(shape);
    const ground = luminance(paint([page], [fill, Number(fillOpacity)]));
    for (const label of node.querySelectorAll<HTMLElement | SVGElement>("span, p, text, tspan")) {
      const ink = luminance(paint([getComputedStyle(label)[label instanceof SVGElement ? "fill" : "color"]]));
      if (contrast(ink, ground) < MINIMUM_CONTRAST)
        changes.push([label, contrast(0, ground) > contrast(1, ground) ? "#000" : "#fff"]);
    }
  }
  for (const [{ style }, color] of changes)
    for (const property of ["color", "fill"]) style.setProperty(property, color, "important");
}

function luminance(rgb: Rgb): number {
  const [red, green, blue] = rgb.map((value) => (value <= 10 ? value / 3294 : ((value / 255 + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red! + 0.7152 * green! + 0.0722 * blue!;
}

function contrast(one: number, other: number): number {
  return (Math.max(one, other) + 0.05) / (Math.min(one, other) + 0.05);
}
