const LIST_MARKER = /(?:[-+*]|\d{1,9}[.)]|\[\^[^\]\s]+\]:)(?=[ \t]|$)/y;
const FENCE = /(`{3,})[^`]*$|(~{3,})/y;
const ENDS_PARAGRAPH = /#{1,6}(?:[ \t]|$)|(?:[-=*_][ \t]*){3,}$|\[!/y;
const ADMONITION = /[`~]+[ \t]*ad-/iy;
const QUOTE = -1;
/** A line that starts with anything else opens no container and no fence, and is not indented. */
const MAY_START_BLOCK = " \t>-+*0123456789[`~#=_";

interface Checkpoint {
  containers: number[];
  fence: string | undefined;
  inParagraph: boolean;
}

/**
 * Tracks quotes, lists and fences line by line, just enough to tell which lines are code. Comments must be removed
 * before the real parser runs, because their content must not affect the blocks around them.
 */
export class LineContext {
  /** For each open container: QUOTE, or the column at which a list item's content starts. */
  private containers: number[] = [];
  private fence: string | undefined;
  private leftFenceOpen = false;
  private inParagraph = false;
  private line = "";
  private at = 0;
  private column = 0;
  /** The markers of the open `ad-*` fences, where their content counts as Markdown. */
  private readonly admonitions: string[] | undefined;

  constructor(entersAdmonitions = false) {
    this.admonitions = entersAdmonitions ? [] : undefined;
  }

  /** Reads the next line. Returns where its text starts, after any `>` and list markers, or -1 for code. */
  read(line: string): number {
    const isAtTop = this.containers.length === 0 && !this.fence && !this.admonitions?.length;
    if (isAtTop && (line === "" || !MAY_START_BLOCK.includes(line[0]!))) {
      this.inParagraph = line !== "";
      return 0;
    }
    this.line = line;
    this.at = this.column = 0;
    const { matched, base } = this.matchContainers();
    const continues = matched === this.containers.length;
    const admonition = this.admonitions?.at(-1);
    if (admonition && this.closes(admonition)) {
      this.admonitions!.pop();
      this.fence = undefined;
      this.inParagraph = false;
      return -1;
    }
    if (this.fence && continues) {
      if (this.closes(this.fence) && this.column - base < 4) this.fence = undefined;
      else if (line.startsWith(this.fence, this.at)) this.leftFenceOpen = true;
      return -1;
    }
    this.fence = undefined;

    const containers = this.containers.slice(0, matched);
    const indent = this.column - this.openContainers(containers, base);
    const lazy = this.inParagraph && containers.length === matched;
    const blank = this.at === line.length;
    const fence = indent < 4 && this.match(FENCE);
    const isCode = !blank && (fence || (indent >= 4 && !lazy));
    this.inParagraph = !blank && !isCode && !this.match(ENDS_PARAGRAPH);
    if (!lazy || !this.inParagraph) this.containers = containers;
    if (fence && this.admonitions && this.match(ADMONITION)) this.admonitions.push(fence[1] ?? fence[2]!);
    else if (fence) this.fence = fence[1] ?? fence[2];
    return isCode ? -1 : this.at;
  }

  /** Whether a fence is still open, or one ran into the start of another. */
  get hasHalfFence(): boolean {
    return this.leftFenceOpen || this.fence !== undefined;
  }

  get inList(): boolean {
    return this.containers.length > 0 && this.containers[0] !== QUOTE;
  }

  checkpoint(): Checkpoint {
    return { containers: this.containers, fence: this.fence, inParagraph: this.inParagraph };
  }

  /** Forgets the lines read since the checkpoint, for a line that turns out to be all comment. */
  restore({ containers, fence, inParagraph }: Checkpoint): void {
    this.containers = containers;
    this.fence = fence;
    this.inParagraph = inParagraph;
  }

  private closes(fence: string): boolean {
    const rest = this.line.slice(this.at).trimEnd();
    return rest.startsWith(fence) && rest === fence[0]!.repeat(rest.length);
  }

  private matchContainers(): { matched: number; base: number } {
    let [matched, base] = [0, 0];
    this.skipSpaces();
    for (const container of this.containers) {
      if (container === QUOTE) {
        if (this.line[this.at] !== ">") break;
        base = this.passQuoteMarker();
      } else {
        if (this.at < this.line.length && this.column < container) break;
        base = container;
      }
      matched++;
    }
    return { matched, base };
  }

  /** Adds the containers that start on this line, and returns the column of the innermost one's content. */
  private openContainers(containers: number[], outerBase: number): number {
    let base = outerBase;
    for (;;) {
      // An item may be indented any further than its parent: see the sublist rule.
      const mayNest = this.column - base < 4 || (this.inParagraph && containers.length > 0);
      const marker = mayNest && this.match(LIST_MARKER)?.[0];
      if (marker) {
        const markerStart = this.column;
        this.at += marker.length;
        const markerEnd = (this.column += marker.length);
        this.skipSpaces();
        const indented = this.column - markerEnd > 4 || this.at === this.line.length;
        base = marker.startsWith("[") ? markerStart + 4 : indented ? markerEnd + 1 : this.column;
        containers.push(base);
        if (marker.startsWith("[")) return this.column;
      } else if (this.column - base < 4 && this.line[this.at] === ">") {
        containers.push(QUOTE);
        base = this.passQuoteMarker();
      } else {
        return base;
      }
    }
  }

  private passQuoteMarker(): number {
    this.at++;
    // Columns count from the marker, so that `>` and `> ` may mix within one quote.
    this.column = /[ \t]/.test(this.line[this.at] ?? "") ? 1 : 2;
    this.skipSpaces();
    return 2;
  }

  private skipSpaces(): void {
    for (; ; this.at++) {
      if (this.line[this.at] === " ") this.column++;
      else if (this.line[this.at] === "\t") this.column += 4 - (this.column % 4);
      else return;
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.line);
  }
}
