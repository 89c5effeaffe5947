import { UserError, warning, type Diagnostic } from "../common/diagnostic.ts";
import { mediaKindOf } from "../common/media.ts";
import type { ConfigWithLines } from "../config/config.ts";
import type { Query } from "../markdown/compiled.ts";
import type { Document, ListedNote, Target } from "../model/types.ts";
import type { View, Views, ViewsInput } from "../query/views.ts";
import type { EmbedStyle } from "../render/embed-style.ts";
import type { QueryContent } from "../render/fill.ts";
import type { VaultPath } from "../vault/paths.ts";

/** A query that names none of these can show a picture only from a property that embeds one. */
const MAY_SHOW_PICTURES = /image|embed|html|!\[/i;

/** The site's door to the query languages, which are loaded when the first query has to run. */
export class Queries {
  /** The pictures that only queries show, each with the first note that does. */
  readonly pictures: () => ReadonlyMap<VaultPath, VaultPath>;
  private readonly input: ViewsInput;
  private readonly isPublished: (path: VaultPath) => boolean;
  private loaded: Views | undefined;

  constructor(input: ViewsInput, embeds: ReadonlyMap<string, EmbedStyle>, isPublished: (path: VaultPath) => boolean) {
    this.input = input;
    this.isPublished = isPublished;
    const { values, sources, handles, attachments, listed } = input.model;
    const hasUnused = values.derive("has unused pictures", () => {
      const open = attachments.open();
      return sources
        .paths()
        .some(
          (path) => mediaKindOf(path) === "image" && sources.identity(path).kind === "attachment" && !open.has(path),
        );
    });
    const inValues = values.derive("pictures in values", () =>
      listed.notes().some(({ path, isLocked }) => !isLocked && sources.needs(path).embedsInProperties),
    );
    const isQuery = ({ kind }: { kind: string }): boolean => embeds.get(kind)?.form === "query";
    const basesOf = ({ targets, links }: Document): [Document, link: number][] =>
      targets.flatMap((target, index): [Document, number][] =>
        target && isQuery(target.to) && links[index]!.embed ? [[target.to as Document, index]] : [],
      );
    const shownBy = values.derive(
      "pictures of queries",
      (key) => {
        const host = handles.documentByKey(key);
        const mayShow = ({ source }: Query): boolean =>
          MAY_SHOW_PICTURES.test(source) || inValues() || sources.needs(host.path).embedsInProperties === true;
        const views = [
          ...host.queries.flatMap((query, index) => (mayShow(query) ? this.views().ofQuery(host, index) : [])),
          ...basesOf(host).flatMap(([base, link]) =>
            mayShow(base.queries[0]!) ? this.views().ofEmbeddedBase(host, link) : [],
          ),
        ];
        return [...new Set(views.flatMap(({ result }) => result?.pictures.map(([, path]) => path) ?? []))];
      },
      { stored: true },
    );
    const hosts = values.derive("query hosts", () => {
      const content = attachments.openContent();
      const hasBases = content.some(isQuery);
      return content.filter((host) => host.queries.length > 0 || (hasBases && basesOf(host).length > 0));
    });
    this.pictures = values.derive("query pictures", () => {
      const pictures = new Map<VaultPath, VaultPath>();
      for (const { key, path } of hasUnused() ? hosts() : [])
        for (const picture of shownBy(key)) if (!pictures.has(picture)) pictures.set(picture, path);
      return pictures;
    });
  }

  ofQuery(host: Document, index: number): QueryContent {
    return this.contentOf(this.views().ofQuery(host, index));
  }

  ofEmbeddedBase(host: Document, link: number): QueryContent {
    return this.contentOf(this.views().ofEmbeddedBase(host, link));
  }

  /** A filter that fails on every note is a fault of the config. One that fails on some leaves those out. */
  applyFilter(
    notes: readonly ListedNote[],
    name: string,
    { config, lineOf }: ConfigWithLines,
    problems: Diagnostic[],
  ): ListedNote[] {
    let reason = "";
    const passes = this.views().createFilter(config.collections[name]!.filter, (given) => {
      const message = `The filter of the collection "${name}" cannot run. ${(reason = given)}`;
      return new UserError(2, { code: "config-value", ...lineOf("collections", name, "filter"), message });
    });
    let failures = 0;
    return notes.filter((note) => {
      try {
        return passes(note);
      } catch (error) {
        if (!(error instanceof UserError) || (++failures === notes.length && failures > 1)) throw error;
        const message = `The filter of the collection "${name}" fails on this note, so it is left out. ${reason}`;
        problems.push(warning("collection", message, { file: note.path, line: 1 }));
        return false;
      }
    });
  }

  private contentOf({ result, diagnostics }: View): QueryContent {
    if (!result) return { diagnostics };
    // A query knows its notes by a narrower type than the handles have.
    const targets = [...result.targets] as (Target | undefined)[];
    const { handles } = this.input.model;
    for (const [index, path] of result.pictures)
      if (this.isPublished(path)) targets[index] = { to: handles.attachment(path) };
    return { content: { body: result.body, targets }, diagnostics };
  }

  private views(): Views {
    return this.loaded ?? this.input.model.values.waitFor(this.load());
  }

  private async load(): Promise<void> {
    const { Views } = await import("../query/views.ts");
    this.loaded ??= new Views(this.input);
  }
}
