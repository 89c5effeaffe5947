const ADDRESS_START = /(\]\([ \t]?<?[a-z]{0,20})?(?::\/\/|\bwww\.)/gi;
const IN_ADDRESS = /%%|[()[\]\s<>"`]/g;
const HEX_DIGITS = /[\da-f]{2}/iy;
const LINK_END = />?(?:\)|[ \t]+["'])/y;

/** Tells which `%%` are part of a web address: those in a link's parentheses, and those before two hex digits. */
export class AddressMarkers {
  private readonly text: string;
  private places: Map<number, "link" | "bare"> | undefined;

  constructor(text: string) {
    this.text = text;
  }

  /** The kind of address that holds the `%%` at this offset. */
  at(offset: number): "link" | "bare" | undefined {
    if (offset === 0 || this.text.charCodeAt(offset - 1) <= 0x20) return undefined;
    return (this.places ??= findPlaces(this.text)).get(offset);
  }
}

function findPlaces(text: string): Map<number, "link" | "bare"> {
  const places = new Map<number, "link" | "bare">();
  ADDRESS_START.lastIndex = 0;
  for (let start = ADDRESS_START.exec(text); start; start = ADDRESS_START.exec(text)) {
    const { markers, end } = readAddress(text, ADDRESS_START.lastIndex);
    ADDRESS_START.lastIndex = LINK_END.lastIndex = end;
    const inLink = start[1] !== undefined && LINK_END.test(text);
    for (const mark of markers) {
      HEX_DIGITS.lastIndex = mark + 2;
      if (inLink || HEX_DIGITS.test(text)) places.set(mark, inLink ? "link" : "bare");
    }
  }
  return places;
}

function readAddress(text: string, from: number): { markers: number[]; end: number } {
  const markers: number[] = [];
  let depth = 0;
  IN_ADDRESS.lastIndex = from;
  for (let match = IN_ADDRESS.exec(text); match; match = IN_ADDRESS.exec(text)) {
    const [found] = match;
    if (found === "%%") markers.push(match.index);
    else if (found === "(" || found === "[") depth++;
    else if ((found !== ")" && found !== "]") || depth-- === 0) return { markers, end: match.index };
  }
  return { markers, end: text.length };
}

/** The offset of the next `%%` that is not part of a web address, or -1. */
export function nextMarker(text: string, from: number, addresses: AddressMarkers): number {
  let at = text.indexOf("%%", from);
  while (at !== -1 && addresses.at(at)) at = text.indexOf("%%", at + 2);
  return at;
}
