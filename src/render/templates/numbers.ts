/** Digits with their marks, between a currency's sign and a unit. */
const NUMBER = /^(?<sign>[-+]?)\p{Sc}? ?(?<digits>\d+(?:[.,]\d+|[ '’]\d{3}(?!\d))*)(?<exponent>e[-+]?\d+)?/iu;
/** `1,200` and `1.200`, which are a thousand times more in one country than in the next. */
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** A number as people type it, such as `€1.234,50`, the way JavaScript reads it. Other text stays as it is. */
export function plainNumber(typed: string, language: string, wantsWhole: boolean): string {
  const parts = NUMBER.exec(typed.normalize("NFKC").replace("−", "-").trim())?.groups;
  if (!parts) return typed;
  const { sign, digits = "", exponent = "" } = parts;
  const point = decimalMarkOf(digits, language, wantsWhole);
  return sign + digits.replace(/\D/g, (mark) => (mark === point ? "." : "")) + exponent;
}

function decimalMarkOf(digits: string, language: string, wantsWhole: boolean): string | undefined {
  if (AMBIGUOUS.test(digits)) {
    const point = new Intl.NumberFormat([language, "en"]).format(1.5).includes(",") ? "," : ".";
    if (digits.includes(",") || (point === "." && !wantsWhole)) return point;
    // People write thousands so, and programs write decimals so.
    const [whole, decimal] = [digits.replace(".", ""), digits.replace(".", point) + "0"];
    throw new Error(`the value "${digits}" must be written as ${whole} or as ${decimal}, since it can mean either`);
  }
  const last = /([.,])\d+$/.exec(digits)?.[1];
  // A mark that repeats stands between thousands.
  return last && digits.indexOf(last) === digits.lastIndexOf(last) ? last : undefined;
}
