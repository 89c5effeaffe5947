import { warning, type Diagnostic } from "../common/diagnostic.ts";
import { TimeLimitError, type Host } from "../host/host.ts";
import type { MarkdownCompiler } from "../markdown/compile.ts";
import type { Query } from "../markdown/compiled.ts";
import type { Model } from "../model/model.ts";
import { nameOrder } from "../model/navigation/order.ts";
import type { Document, Note } from "../model/types.ts";
import { QueryContext, QueryError, type Surroundings } from "./context.ts";
import type { QueryLanguage, QueryRunner, RunnableLanguage } from "./language.ts";
import { QueryIndex } from "./query-index.ts";
import { ViewWriter, type QueryResult } from "./writer.ts";

/** Steps bound our own work. Only a regular expression can run this long, as nothing else can interrupt one. */
const TIME_LIMIT_MS = 8000;
/** A template copies its query into many notes, and each would hold up the build as long. */
const TIME_LIMIT_AFTER_OVERRUN_MS = 1000;
const TOO_SLOW = `It ran into the time limit for queries (${TIME_LIMIT_MS / 1000} seconds). Simplify its regular expressions.`;
/** Results can be large, and a page needs only its own. */
const KEPT_RESULTS = 16;

export interface View {
  /** Absent if the query could not run. */
  result?: QueryResult;
  diagnostics: Diagnostic[];
}

export interface ViewsInput extends Pick<Surroundings, "now" | "today" | "language" | "word" | "icon"> {
  model: Model;
  /** By the language of the fence. */
  languages: ReadonlyMap<string, QueryLanguage>;
  withTimeLimit: Host["withTimeLimit"];
  /** For the Markdown in a result's values. */
  compiler(): MarkdownCompiler;
  propertyTypes: ReadonlyMap<string, string>;
}

/** Runs queries. Each result is a derived value, so a page is made again only if one comes out otherwise. */
export class Views {
  private readonly input: ViewsInput;
  private readonly surroundings: Surroundings;
  private readonly ofQueries: (key: string) => View;
  private readonly ofEmbeds: (key: string) => View;
  private readonly runners = new Map<RunnableLanguage, QueryRunner>();
  private overrunAt = -Infinity;

  constructor(input: ViewsInput) {
    const { model, propertyTypes, now, today, language, word, icon } = (this.input = input);
    this.surroundings = {
      index: new QueryIndex(model.listed, model.values, propertyTypes),
      now,
      today,
      language,
      textOrder: new Intl.Collator([language, "en"]).compare,
      naturalOrder: nameOrder(language),
      word,
      icon,
    };
    const define = (name: string, run: (host: Document, index: number) => View): ((key: string) => View) =>
      model.values.derive(
        name,
        (key) => run(model.handles.documentByKey(key.slice(key.indexOf(" ") + 1)), parseInt(key)),
        { keep: KEPT_RESULTS },
      );
    this.ofQueries = define("query result", (host, index) => this.run(host.queries[index]!, host, host));
    this.ofEmbeds = define("embedded result", (host, link) => {
      const holder = host.targets[link]!.to as Document;
      return this.run(holder.queries[0]!, holder, host, host.links[link]!.fragment);
    });
  }

  /** A collection's filter. `explain` makes the error to throw for a fault in it. */
  createFilter(filters: unknown, explain: (reason: string) => Error): (note: Note) => boolean {
    const attempt = <Result>(action: () => Result): Result => {
      try {
        return action();
      } catch (error) {
        throw explain(asQueryError(error).message);
      }
    };
    const [language, declared] = [...this.input.languages].find(([, given]) => "readsFilters" in given) ?? [];
    if (!language) throw explain("This copy of Coldframe has no feature that reads filters. Remove the filter.");
    const runner = this.runnerOf(declared as RunnableLanguage);
    const passes = attempt(() => runner.createFilter!(filters));
    return (note) => {
      const context = new QueryContext({ language, source: "", line: 1 }, note, undefined, this.surroundings);
      const result = attempt(() => passes(note, context));
      if (context.warnings[0]) throw explain(context.warnings[0].message);
      return result;
    };
  }

  /** The result of one of a document's own queries. */
  ofQuery({ key }: Document, index: number): View {
    return this.ofQueries(`${index} ${key}`);
  }

  /** The result of the base that this link embeds. In it, `this` is the embedding document. */
  ofEmbeddedBase({ key }: Document, link: number): View {
    return this.ofEmbeds(`${link} ${key}`);
  }

  private runnerOf(language: RunnableLanguage): QueryRunner {
    const load = async (): Promise<void> => void this.runners.set(language, await language.load());
    return this.runners.get(language) ?? this.input.model.values.waitFor(load());
  }

  private run(query: Query, holder: Note, host: Note, viewName?: string): View {
    const place = (offset: number): { file: string; line: number } => ({
      file: holder.path,
      line: query.line + (query.isOnOneLine ? 0 : offset),
    });
    // It stands for a file or card that could not be read, which has its own warning.
    if (query.language === "broken") return { diagnostics: [] };
    const declared = this.input.languages.get(query.language)!;
    if ("unsupported" in declared) return { diagnostics: [warning("unsupported", declared.unsupported, place(0))] };

    const language = this.runnerOf(declared);
    const context = new QueryContext(query, host, viewName, this.surroundings);
    const { compiler, model, withTimeLimit } = this.input;
    const out = new ViewWriter(context, {
      markdown: (source) => compiler().compileFragment(source),
      html: (source) => compiler().compileHtml(source),
    });
    // A fence's source starts on the line after its opening.
    const firstLine = query.inline || query.isFile ? 0 : 1;
    const explain = (lead: string, { message, lineOffset }: QueryError): Diagnostic =>
      warning("query", `This ${language.name} ${lead}. ${message}`, place(firstLine + lineOffset));
    try {
      const timeout = performance.now() - this.overrunAt < TIME_LIMIT_MS ? TIME_LIMIT_AFTER_OVERRUN_MS : TIME_LIMIT_MS;
      model.values.interruptible(() => withTimeLimit(timeout, () => language.run(out)));
    } catch (error) {
      if (!(error instanceof TimeLimitError)) return { diagnostics: [explain("cannot run", asQueryError(error))] };
      this.overrunAt = performance.now();
      model.values.markTransient();
      return { diagnostics: [explain("cannot run", new QueryError(TOO_SLOW))] };
    }
    return { result: out.finish(), diagnostics: context.warnings.map((fault) => explain("is incomplete", fault)) };
  }
}

/** Whatever goes wrong, the rest of the page is built. */
function asQueryError(error: unknown): QueryError {
  if (error instanceof QueryError) return error;
  return new QueryError(`Coldframe failed on it (${String(error)}). Simplify it, or report this.`);
}
