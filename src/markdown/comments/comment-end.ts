import type { AddressMarkers } from "./addresses.ts";

// A fence that is commented out may start on the line of the comment's opener.
const FENCE_LINE = /(?:^[ \t>]*(?:(?:[-+*]|\d{1,9}[.)]) +)?|(%%|<!--)[ \t]*)(`{3,}(?![^`\n]*`)|~{3,})/gm;
const AFTER_CLOSING_FENCE = /[ \t]*(?:$|%%|-->)/my;

interface FenceLine {
  /** The offset of the line's backticks or tildes. */
  start: number;
  end: number;
  lineEnd: number;
  mayClose: boolean;
  /** The index of the line that closes the fence, if this line opens one. */
  closedBy?: number;
}

interface CommentEnd {
  /** The offset just after the closing marker, or -1. */
  end: number;
  /** Whether a marker inside a complete fence was skipped. */
  passedFence: boolean;
  /** Whether a skipped marker may have been meant as the comment's end. */
  isAmbiguous: boolean;
}

/** Finds where comments end, in text order. A marker in a complete fence, an address or backticks ends no comment. */
export class CommentEnds {
  private readonly text: string;
  private readonly addresses: AddressMarkers;
  private fences: FenceLine[] | undefined;
  private nextFence = 0;

  constructor(text: string, addresses: AddressMarkers, ignoresFences = false) {
    if (ignoresFences) this.fences = [];
    this.text = text;
    this.addresses = addresses;
  }

  find(closer: "%%" | "-->", from: number): CommentEnd {
    const { text } = this;
    let [passedFence, isAmbiguous, hasOpenFence] = [false, false, false];
    let at = text.indexOf(closer, from);
    while (at !== -1) {
      const fence = this.fenceBetween(from, at);
      if (fence) {
        hasOpenFence ||= fence.closedBy === undefined;
        from = (fence.closedBy === undefined ? fence : this.fences![fence.closedBy]!).end;
        if (from <= at) continue;
        passedFence = true;
      } else if (closer === "%%" && (this.addresses.at(at) || (text[at - 1] === "`" && this.isQuoted(at)))) {
        isAmbiguous = true;
        from = at + 2;
      } else break;
      at = text.indexOf(closer, from);
    }
    // An unclosed fence suggests that the previous fence was incomplete too, and paired with one outside the comment.
    isAmbiguous ||= passedFence && (hasOpenFence || at === -1);
    return { end: at === -1 ? -1 : at + closer.length, passedFence, isAmbiguous };
  }

  private isQuoted(mark: number): boolean {
    return this.text[mark + 2] === "`" && /[\s(]/.test(this.text[mark - 2] ?? "");
  }

  /** The first fence line that lies wholly between two offsets. */
  private fenceBetween(from: number, to: number): FenceLine | undefined {
    if (!this.fences && !/```|~~~/.test(this.text.slice(from, to))) return undefined;
    const fences = (this.fences ??= findFenceLines(this.text));
    while ((fences[this.nextFence]?.start ?? from) < from) this.nextFence++;
    const fence = fences[this.nextFence];
    return fence && fence.lineEnd < to ? fence : undefined;
  }
}

function findFenceLines(text: string): FenceLine[] {
  const lines: FenceLine[] = [];
  // For each fence character, the opening lines that are still unclosed, longest first.
  const waiting: Record<string, FenceLine[]> = { "`": [], "~": [] };
  let lineEnd = -1;
  for (const { 0: found, 1: opener, 2: marker = "", index } of text.matchAll(FENCE_LINE)) {
    const end = (AFTER_CLOSING_FENCE.lastIndex = index + found.length);
    if (lineEnd < end) lineEnd = text.indexOf("\n", end);
    if (lineEnd === -1) lineEnd = text.length;
    const line = { start: end - marker.length, end, lineEnd, mayClose: !opener && AFTER_CLOSING_FENCE.test(text) };
    const open = waiting[marker[0]!]!;
    for (let last = open.at(-1); last && last.end - last.start <= marker.length; last = open.at(-1)) {
      if (line.mayClose) last.closedBy = lines.length;
      open.pop();
    }
    open.push(line);
    lines.push(line);
  }
  return lines;
}
