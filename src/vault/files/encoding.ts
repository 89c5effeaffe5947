import { findGarbled } from "../../common/decode.ts";
import { warning, type Problem } from "../../common/diagnostic.ts";
import { countNewlines } from "../../common/text.ts";

/** A warning, if `decodeText` gave this text for bytes in a code page that it cannot tell. */
export function encodingProblems(bytes: Uint8Array, text: string): Problem[] {
  const garbled = findGarbled(bytes, text);
  if (garbled === -1) return [];
  const message =
    "This file is saved in an old encoding, so some of its letters come out wrong. Open it in a text editor and save it as UTF-8.";
  return [warning("encoding", message, { line: 1 + countNewlines(text, 0, garbled) })];
}
