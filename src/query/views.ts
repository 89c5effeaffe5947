import { createContext, Script } from "node:vm";
import { warning, type Diagnostic } from "../common/diagnostic.ts";
import { contentHash } from "../common/hash.ts";
import type { Graph } from "../graph/graph.ts";
import type { Attachment, Document } from "../graph/model.ts";
import { nameOrder } from "../graph/order.ts";
import type { MarkdownCompiler } from "../markdown/compile.ts";
import type { Query } from "../markdown/compiled.ts";
import { createFilter } from "./bases/filter.ts";
import { runBase } from "./bases/run.ts";
import { QueryContext, QueryError, type Surroundings } from "./context.ts";
import { runDataview } from "./dataview/run.ts";
import { QueryIndex } from "./query-index.ts";
import { runSearch } from "./search/run.ts";
import { ViewWriter, type WriterTools } from "./writer.ts";

const LANGUAGES = new Map<string, { name: string; run(out: ViewWriter): void }>([
  ["base", { name: "base", run: runBase }],
  ["dataview", { name: "Dataview query", run: runDataview }],
  ["query", { name: "search query", run: runSearch }],
]);
/** Steps bound our own work. Only a regular expression can run this long, as nothing else can interrupt one. */
const TIME_LIMIT_MS = 8000;
/** A template copies its query into many notes, and each would hold up the build as long. */
const TIME_LIMIT_AFTER_OVERRUN_MS = 1000;
const TOO_SLOW = `It ran into the time limit for queries (${TIME_LIMIT_MS / 1000} seconds). Simplify its regular expressions.`;
const MAY_SHOW_PICTURES = /image|embed|html|!\[/i;

/** A query's result. */
export interface View {
  /** The host with the result as its body, ready to be filled. Absent if the query could not run. */
  document?: Document;
  diagnostics: Diagnostic[];
}

export interface ViewsInput {
  graph: Graph;
  compiler: MarkdownCompiler;
  propertyTypes: Map<string, string>;
  language: string;
  word: Surroundings["word"];
  now: number;
}

/** Runs each query of a site when it is first asked for. */
export class Views {
  /** Whether any result so far depends on the time. */
  readsClock = false;

  private readonly input: ViewsInput;
  /** Those that were public before any query ran. */
  private readonly attachments: Attachment[];
  private readonly byDocument = new Map<Document, Map<string, View>>();
  private readonly sandbox = createContext({});
  private readonly callRun = new Script("run()");
  private timeLimit = TIME_LIMIT_MS;
  private surroundings: Surroundings | undefined;
  private publishPicture: WriterTools["publishPicture"];

  constructor(input: ViewsInput) {
    this.input = input;
    this.attachments = [...input.graph.attachments];
  }

  /** Runs the queries that may show a picture that nothing else makes public, before the site's files are planned. */
  publishPictures(): void {
    const { graph } = this.input;
    if (!graph.hasUnusedPictures) return;
    this.publishPicture = graph.publish;
    const inValues = graph.listed.some(({ note }) => note.embedsInProperties);
    const mayShow = ({ source }: Query): boolean => inValues || MAY_SHOW_PICTURES.test(source);
    for (const document of graph.documents) this.of(document, mayShow);
    for (const excerpt of graph.excerpts) this.of(excerpt, excerpt.note.embedsInProperties ? undefined : mayShow);
    this.publishPicture = undefined;
  }

  /** A Bases filter outside a base. `explain` makes the error to throw for a fault in it. */
  createFilter(filters: unknown, explain: (reason: string) => Error): (document: Document) => boolean {
    const attempt = <Result>(action: () => Result): Result => {
      try {
        return action();
      } catch (error) {
        throw explain(asQueryError(error).message);
      }
    };
    const passes = attempt(() => createFilter(filters));
    return (document) => {
      const context = new QueryContext(
        { language: "base", source: "", line: 1 },
        document,
        undefined,
        this.surroundingsOf(),
      );
      const result = attempt(() => passes(document, context));
      if (context.warnings[0]) throw explain(context.warnings[0].message);
      this.readsClock ||= context.readsClock;
      return result;
    };
  }

  /** The result of one of a document's own queries. */
  ofQuery(document: Document, index: number): View {
    return this.remember(document, `query ${index}`, () =>
      this.run(document.note.body.queries[index]!, document, document),
    );
  }

  /** The result of the base that this link embeds. In it, `this` is the embedding document. */
  ofEmbeddedBase(document: Document, link: number): View {
    const base = document.targets[link]!.to as Document;
    const { fragment } = document.note.body.links[link]!;
    return this.remember(document, `link ${link}`, () =>
      this.run(base.note.body.queries[0]!, base, document, fragment),
    );
  }

  /** Every result that a document shows. */
  of(document: Document, wanted: (query: Query) => boolean = () => true): View[] {
    const { queries, links } = document.note.body;
    const views = queries.flatMap((query, index) => (wanted(query) ? [this.ofQuery(document, index)] : []));
    for (let index = 0; index < links.length; index++) {
      const to = links[index]!.embed && document.targets[index]?.to;
      if (to && to.kind === "base" && wanted(to.note.body.queries[0]!))
        views.push(this.ofEmbeddedBase(document, index));
    }
    return views;
  }

  private surroundingsOf(): Surroundings {
    return (this.surroundings ??= surroundingsOf(this.input, this.attachments));
  }

  private remember(document: Document, name: string, run: () => View): View {
    let views = this.byDocument.get(document);
    if (!views) this.byDocument.set(document, (views = new Map()));
    if (!views.has(name)) views.set(name, run());
    return views.get(name)!;
  }

  private run(query: Query, holder: Document, host: Document, viewName?: string): View {
    const language = LANGUAGES.get(query.language);
    const place = (offset: number): { file: string; line: number } => ({
      file: holder.path,
      // In a canvas file, all of a card's text is one line.
      line: query.line + (holder.kind === "canvas" ? 0 : offset),
    });
    // It stands for a canvas or drawing that could not be read, which has its own warning.
    if (query.language === "broken") return { diagnostics: [] };
    if (!language) {
      const message =
        "A DataviewJS script cannot run on a static site, so readers see a short notice. Write it as a Dataview query, or wrap it in %% to hide it.";
      return { diagnostics: [warning("unsupported", message, place(0))] };
    }

    const context = new QueryContext(query, host, viewName, this.surroundingsOf());
    const { compiler } = this.input;
    const out = new ViewWriter(context, {
      markdown: (source) => compiler.compileFragment(source),
      html: (source) => compiler.compileHtml(source),
      publishPicture: this.publishPicture,
    });
    // A fence's source starts on the line after its opening.
    const firstLine = query.inline || holder.kind === "base" ? 0 : 1;
    const explain = (lead: string, { message, lineOffset }: QueryError): Diagnostic =>
      warning("query", `This ${language.name} ${lead}. ${message}`, place(firstLine + lineOffset));
    try {
      this.sandbox.run = () => language.run(out);
      this.callRun.runInContext(this.sandbox, { timeout: this.timeLimit });
    } catch (error) {
      const timedOut = (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      if (timedOut) this.timeLimit = TIME_LIMIT_AFTER_OVERRUN_MS;
      const fault = timedOut ? new QueryError(TOO_SLOW) : asQueryError(error);
      return { diagnostics: [explain("cannot run", fault)] };
    } finally {
      this.readsClock ||= context.readsClock;
    }

    const { body, targets } = out.finish();
    const note = { ...host.note, hash: contentHash(JSON.stringify([body.pieces, body.footnotes, body.links])), body };
    return {
      document: { ...host, note, targets },
      diagnostics: context.warnings.map((fault) => explain("is incomplete", fault)),
    };
  }
}

function surroundingsOf(
  { graph, propertyTypes, language, word, now }: ViewsInput,
  attachments: Attachment[],
): Surroundings {
  return {
    index: new QueryIndex(graph, attachments, propertyTypes),
    now,
    language,
    textOrder: new Intl.Collator([language, "en"]).compare,
    naturalOrder: nameOrder(language),
    word,
  };
}

/** Whatever goes wrong, the rest of the page is built. */
function asQueryError(error: unknown): QueryError {
  if (error instanceof QueryError) return error;
  return new QueryError(`Coldframe failed on it (${String(error)}). Simplify it, or report this.`);
}
