import { contentHash } from "../common/hash.ts";
import type { Document, Tag, Target } from "../graph/model.ts";
import { tagKey } from "../graph/tags.ts";
import type { Views } from "../query/views.ts";
import { MAX_EMBED_DEPTH } from "./fill.ts";

/** Keys over all that a `Filler` reads for a note, failed look-ups included. They need none of the note's HTML. */
export class FillKeys {
  private readonly tags: Map<string, Tag>;
  private readonly views: Views | undefined;
  private readonly ofEmbedded = new Map<Document, string>();

  constructor(tags: Map<string, Tag>, views: Views | undefined) {
    this.views = views;
    this.tags = tags;
  }

  of(document: Document): string {
    let key = this.ownKey(document);
    // A map is iterated as it grows, so this reaches each note that an embed could show, once.
    const depths = new Map([[document, 0]]);
    for (const [{ note, targets }, depth] of depths) {
      note.body.links.forEach(({ embed }, index) => {
        const to = embed && targets[index]?.to;
        if (!to || to.kind === "attachment" || to.kind === "base" || depths.has(to) || depth > MAX_EMBED_DEPTH) return;
        depths.set(to, depth + 1);
        if (!this.ofEmbedded.has(to)) this.ofEmbedded.set(to, contentHash(this.ownKey(to)));
        key += this.ofEmbedded.get(to);
      });
    }
    return key;
  }

  private ownKey(document: Document): string {
    let key = this.bodyKey(document);
    for (const { document: result, diagnostics } of this.views?.of(document) ?? []) {
      key += (result ? this.bodyKey(result) : "\0") + JSON.stringify(diagnostics);
    }
    return key;
  }

  private bodyKey({ path, kind, url, title, note, targets }: Document): string {
    let key = `${note.hash}\0${path}\0${kind}\0${url}\0${title}`;
    for (const target of targets) key += target ? targetKey(target) : "\0";
    for (const name of note.body.tags) key += `\0${this.tags.get(tagKey(name))?.url}`;
    return key;
  }
}

function targetKey({ to, anchor }: Target): string {
  return `\0${to.path}\0${to.url}\0${anchor}${to.kind === "attachment" ? to.image?.key : `${!!to.locked}${to.embedOnly ? to.note.hash : ""}`}`;
}
