import type { IOnigLib } from "shiki/textmate";

type Scanner = ReturnType<IOnigLib["createOnigScanner"]>;
type Line = Parameters<Scanner["findNextMatchSync"]>[0];
type Match = ReturnType<Scanner["findNextMatchSync"]>;
type Options = Parameters<Scanner["findNextMatchSync"]>[2];

/** One regular expression, compiled when it is first tried. */
class Pattern {
  users = 0;
  readonly source: string;

  private readonly compile: (source: string) => Scanner;
  /** `\G` matches only where the search starts, so such a pattern's result cannot be reused for another start. */
  private readonly isAnchored: boolean;
  private compiled: Scanner | undefined;
  private line: Line | undefined;
  private from = 0;
  private match: Match = null;

  constructor(source: string, compile: (source: string) => Scanner) {
    this.source = source;
    this.compile = compile;
    this.isAnchored = source.includes("\\G");
  }

  find(line: Line, from: number, options: Options): Match {
    const stillHolds = line === this.line && !this.isAnchored && this.from <= from && from <= startOf(this.match);
    if (!stillHolds) {
      this.match = (this.compiled ??= this.compile(this.source)).findNextMatchSync(line, from, options);
      this.line = line;
      this.from = from;
    }
    return this.match;
  }

  dispose(): void {
    this.compiled?.dispose?.();
  }
}

/**
 * Makes scanners that share compiled patterns. A grammar has a scanner for each state, and they repeat the same
 * patterns. Compiling each anew takes ten times as long as the matching.
 */
export function sharingScanners(compile: (source: string) => Scanner): IOnigLib["createOnigScanner"] {
  const bySource = new Map<string, Pattern>();
  return (sources) => {
    const patterns = sources.map((given) => {
      const source = typeof given === "string" ? given : given.source;
      let pattern = bySource.get(source);
      if (!pattern) bySource.set(source, (pattern = new Pattern(source, compile)));
      pattern.users++;
      return pattern;
    });
    return {
      findNextMatchSync: (line, from, options) => earliestMatch(patterns, line, from, options),
      // Patterns must be freed, since each here-document makes a new pattern for its end.
      dispose() {
        for (const pattern of patterns) if (--pattern.users === 0 && bySource.delete(pattern.source)) pattern.dispose();
      },
    };
  };
}

/** If two matches start at the same place, the earlier pattern wins. */
function earliestMatch(patterns: Pattern[], line: Line, from: number, options: Options): Match {
  let best: Match = null;
  for (let index = 0; index < patterns.length && startOf(best) > from; index++) {
    const match = patterns[index]!.find(line, from, options);
    if (match && startOf(match) < startOf(best)) best = { index, captureIndices: match.captureIndices };
  }
  return best;
}

function startOf(match: Match): number {
  return match ? match.captureIndices[0]!.start : Infinity;
}
