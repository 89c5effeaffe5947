import { foldName } from "../../common/text.ts";
import type { Config } from "../../config/config.ts";
import { propertyTexts } from "../properties.ts";
import { tagKey } from "../tag-names.ts";
import type { ListedNote, Note } from "../types.ts";
import { isContentsPage } from "./navigation.ts";

/** For a trait that very many notes share, only this many neighbours in the order of navigation are compared. */
const MAX_COMPARED = 40;

interface Trait {
  weight: number;
  holders: ListedNote[];
}

/** Finds notes that share tags, links or properties. The work for a note is bounded by its own traits, not by the vault. */
export class RelatedNotes {
  private readonly count: number;
  private readonly traitsOf = new Map<Note, [Trait, place: number][]>();
  private readonly positions: Map<ListedNote, number>;

  constructor(listed: readonly ListedNote[], linksOf: (note: ListedNote) => Note[], settings: Config["related"]) {
    this.positions = new Map(listed.map((note, position) => [note, position]));
    this.count = settings.count;
    const traits = new Map<string | Note, Trait>();
    for (const note of listed) {
      if (note.isLocked || note.url === "" || isContentsPage(note)) continue;
      const noteTraits: [Trait, number][] = [];
      const add = (key: string | Note, weight: number): void => {
        let trait = traits.get(key);
        if (!trait) traits.set(key, (trait = { weight, holders: [] }));
        if (weight > 0 && trait.holders.at(-1) !== note) noteTraits.push([trait, trait.holders.push(note) - 1]);
      };
      for (const tag of note.tags) add(`#${tagKey(tag)}`, settings.tags);
      // A note counts as its own trait, which it shares with the notes that link to it.
      add(note, settings.links);
      for (const to of linksOf(note)) add(to, settings.links);
      for (const [key, weight] of Object.entries(settings.properties)) {
        for (const text of propertyTexts(note, key)) add(`${key}\0${foldName(text)}`, weight);
      }
      this.traitsOf.set(note, noteTraits);
    }
  }

  /** The related notes, closest first. A rare trait counts for more than a common one. */
  of(note: Note): ListedNote[] {
    const scores = new Map<ListedNote, number>();
    for (const [{ weight, holders }, place] of this.traitsOf.get(note) ?? []) {
      const first = Math.max(0, Math.min(place - MAX_COMPARED / 2, holders.length - MAX_COMPARED));
      const score = Math.round((1000 * weight) / Math.sqrt(holders.length));
      for (const other of holders.slice(first, first + MAX_COMPARED))
        if (other !== note) scores.set(other, (scores.get(other) ?? 0) + score);
    }
    return [...scores]
      .sort(([a, one], [b, other]) => other - one || this.positions.get(a)! - this.positions.get(b)!)
      .slice(0, this.count)
      .map(([other]) => other);
  }
}
