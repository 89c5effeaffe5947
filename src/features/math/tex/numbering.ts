import type { Equation, Slot, Translation } from "./translate.ts";

const SLOT = /\0(\d+)\0/g;
/** Links go through KaTeX under this scheme, and get their real address afterwards. */
export const SLOT_SCHEME = "slot";

/** The numbers of one note's equations. Only an equation with a `\tag` or a `\label` is numbered. */
export class Numbering {
  readonly #byLabel = new Map<string, string>();
  #count = 0;

  /** Numbers a formula's equations, and returns the labels that no earlier one has. */
  add({ slots }: Translation): string[] {
    const labels: string[] = [];
    for (const slot of slots) {
      if (slot.kind !== "number") continue;
      slot.equation.tag ??= String(++this.#count);
      for (const label of slot.equation.labels) {
        if (label === "" || this.#byLabel.has(label)) continue;
        // A tag may itself hold a reference, whose slot means nothing in another formula.
        this.#byLabel.set(label, slot.equation.tag.replace(SLOT, ""));
        labels.push(label);
      }
    }
    return labels;
  }

  /** The formula with its slots filled. Call it when all of the note's formulas are added. */
  complete({ tex, slots }: Translation, display: boolean): string {
    const fillSlots = (text: string): string =>
      text.replace(SLOT, (_, index: string) => {
        const slot = slots[Number(index)]!;
        return slot.kind === "number" ? fillSlots(writeTag(slot.equation, display)) : this.#writeLink(slot, index);
      });
    return fillSlots(tex);
  }

  /** The labels that a formula refers to, and no formula of the note has. */
  unknownLabels({ slots }: Translation): string[] {
    const labels = slots.flatMap((slot) => (slot.kind === "reference" ? slot.label : []));
    return [...new Set(labels)].filter((label) => !this.#byLabel.has(label));
  }

  #writeLink(slot: Exclude<Slot, { kind: "number" }>, index: string): string {
    const link = `\\href{${SLOT_SCHEME}:${index}}`;
    if (slot.kind === "link") return link;
    const tag = this.#byLabel.get(slot.label);
    const text = slot.parentheses ? `\\text{(${tag ?? "???"})}` : `\\text{${tag ?? "???"}}`;
    return tag === undefined ? text : `${link}{${text}}`;
  }
}

function writeTag({ tag, bare }: Equation, display: boolean): string {
  const text = bare ? tag : `(${tag})`;
  return display ? `\\tag*{${text}}` : `\\qquad\\text{${text}}`;
}
