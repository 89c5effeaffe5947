/** The line on which each item starts, for each list at the top of a valid JSON object. */
export function itemLines(json: string): Map<string, number[]> {
  const lists = new Map<string, number[]>();
  let items: number[] = [];
  let [line, depth, previous] = [1, 0, ""];
  for (let at = 0; at < json.length; at++) {
    const character = json[at]!;
    if (character === "\n") line++;
    if (character <= " ") continue;
    if (depth === 2 && (previous === "[" || previous === ",")) items.push(line);
    if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth--;
    else if (character === '"') {
      const start = at;
      while (json[++at] !== '"') if (json[at] === "\\") at++;
      if (depth === 1 && previous !== ":") lists.set(JSON.parse(json.slice(start, at + 1)) as string, (items = []));
    }
    previous = character;
  }
  return lists;
}

/** Finds the line at which JSON becomes invalid. The parser's message doesn't always give it. */
export function faultyLine(json: string): number {
  const lines = json.trimEnd().split("\n");
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (failsBeforeEnd(`${lines.slice(0, middle).join("\n")}\n`)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function failsBeforeEnd(json: string): boolean {
  try {
    JSON.parse(json);
    return false;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const position = /JSON at position (\d+)/.exec(error.message)?.[1];
    return position ? Number(position) < json.length : !error.message.startsWith("Unexpected end");
  }
}
