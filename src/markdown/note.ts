import type { Problem } from "../common/diagnostic.ts";
import type { BodyTerms } from "../search/terms.ts";
import type { Property } from "../vault/properties/parse.ts";
import type { KnownProperties } from "../vault/properties/known.ts";
import type { Body, Query } from "./compiled.ts";

/** Everything that later stages know of a note, canvas, base or drawing. It depends on no other file. */
export interface CompiledNote {
  /** A hash of the file and the options that it was compiled with. */
  hash: string;
  properties: Property[];
  known: KnownProperties;
  body: Body;
  terms: BodyTerms;
  /** The length of `body.text` in UTF-8. */
  textBytes: number;
  draft?: true;
  /** The problems of the front matter. The body lists its own. */
  problems: Problem[];
}

/** A body that is one query. */
export function queryBody(query: Query): Body {
  return { ...emptyBody(), pieces: [{ kind: "query", index: 0 }], queries: [query] };
}

/** Shows the quiet notice in place of something that cannot be read. */
export function brokenBody(line: number): Body {
  return queryBody({ language: "broken", source: "", line });
}

export function emptyBody(): Body {
  return {
    pieces: [],
    footnotes: [],
    links: [],
    queries: [],
    headings: [],
    blocks: [],
    ids: [],
    tags: [],
    text: "",
    features: [],
    problems: [],
  };
}
