const MAX_ENTRIES = 2000;
const MAX_KEY_LENGTH = 200;

/**
 * Remembers the results of a pure function for short texts that recur from note to note, such as the names of
 * properties. Callers share each result, and must not change it.
 */
export function memoize<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (text.length > MAX_KEY_LENGTH) return compute(text);
    const known = results.get(text);
    if (known !== undefined || results.has(text)) return known as Result;
    if (results.size === MAX_ENTRIES) results.clear();
    const result = compute(text);
    results.set(text, result);
    return result;
  };
}
