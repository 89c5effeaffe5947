import markdownIt, { type MarkdownIt, type Token } from "markdown-it";
import type { FenceRenderer, Plugin } from "../extend/plugin.ts";
import { assembleBody } from "./assemble.ts";
import type { Highlighter } from "../features/code/highlight.ts";
import type { Body, MarkdownOptions } from "./compiled.ts";
import { createEnv, lineOf, type NoteEnv } from "./env.ts";
import { renderFences } from "./html/custom-fence.ts";
import { isDisplayFormula } from "../features/math/formula.ts";
import { isTypedHtml, splitAtHtml } from "./html/typed.ts";
import { emptyBody } from "./note.ts";
import { createParser } from "./parser.ts";
import { languageOf } from "./rules/fence.ts";
import { splitFootnotes } from "./rules/footnote.ts";
import { isSecret, type Finding } from "./secrets/finding.ts";
import { SecretNames } from "./secrets/names.ts";
import { findTags, withoutHiddenSuspects } from "./secrets/tags.ts";
import { removeControlCharacters, withoutMarkerEntities } from "./slots.ts";
import type { Typesetter } from "../features/math/tex/typeset.ts";

/** Compiles Markdown. The result depends on the text and the options alone. Heavy libraries load on first need. */
export class MarkdownCompiler {
  private readonly options: MarkdownOptions;
  private readonly md: MarkdownIt;
  private readonly secretNames: SecretNames;
  private readonly fenceRenderers: Map<string, FenceRenderer>;
  private typesetter: Typesetter | undefined;
  private highlighter: Highlighter | undefined;
  private sanitizing: typeof import("./html/sanitize.ts") | undefined;

  constructor(options: MarkdownOptions, plugins: Plugin[] = []) {
    this.fenceRenderers = new Map(plugins.flatMap(({ fences = {} }) => Object.entries(fences)));
    this.options = options;
    this.secretNames = new SecretNames(options.secrets);
    this.md = createParser(options, plugins);
  }

  /** `firstLine` is the line of the file on which the text starts. `isBoard` is for a Kanban board. */
  async compile(source: string, firstLine = 1, { isBoard = false } = {}): Promise<Body> {
    const secrets = this.findSecretTags(source, firstLine);
    if (!this.options.secrets?.shown && secrets.some(isSecret)) return { ...emptyBody(), secrets };
    const env = { ...this.createEnv(firstLine), isBoard, secrets };
    const { text, notes } = splitFootnotes(this.md.parse(removeControlCharacters(source), env));
    if (env.formulas.length > 0) this.typeset(await this.loadTypesetter(), env);
    if (this.fenceRenderers.size > 0) await renderFences(this.fenceRenderers, env);
    if (env.fences.length > 0) await this.highlight(env.fences);
    if (needsSanitizing([text, ...notes], env)) await this.loadSanitizer();
    const body = this.render(text, notes, env);
    const found = withoutHiddenSuspects(secrets, body.tags);
    return found.length > 0 ? { ...body, secrets: found } : body;
  }

  findSecretTags(source: string, firstLine: number): Finding[] {
    return findTags(this.md, removeControlCharacters(source), this.secretNames, firstLine);
  }

  /** Loads what `compileFragment` and `compileHtml` need, so that they can work without waiting. */
  async prepareForFragments(withMath: boolean): Promise<void> {
    await this.loadSanitizer();
    if (withMath) await this.loadTypesetter();
  }

  /** For a value that a query shows. A lone paragraph gets no `p`, and code is not coloured. */
  compileFragment(source: string): Body {
    const env = this.createEnv(1);
    const { text, notes } = splitFootnotes(this.md.parse(removeControlCharacters(source), env));
    if (this.typesetter) this.typeset(this.typesetter, env);
    if (text.length === 3 && text[0]!.type === "paragraph_open") text[0]!.hidden = text[2]!.hidden = true;
    return this.render(text, notes, env);
  }

  /** HTML that a query made. It passes the guard that a note's own does. */
  compileHtml(source: string): Body {
    const env = this.createEnv(1);
    const token = new markdownIt.Token("html_block", "", 0);
    token.content = withoutMarkerEntities(removeControlCharacters(source));
    env.rawHtml.push(token);
    return this.render([token], [], env);
  }

  private render(text: Token[], notes: Token[][], env: NoteEnv): Body {
    const sanitize = needsSanitizing([text, ...notes], env) ? this.sanitizing!.createSanitizer(env) : undefined;
    const render = (tokens: Token[]): string => this.md.renderer.render(tokens, this.md.options, env);
    const finish = (tokens: Token[]): string =>
      sanitize && tokens.some(isTypedHtml)
        ? sanitize(splitAtHtml(tokens).map(({ blocks, isTyped }) => ({ html: render(blocks), isTyped })))
        : render(tokens);
    return assembleBody(finish(text), notes.map(finish), env);
  }

  private createEnv(firstLine: number): NoteEnv {
    return createEnv(firstLine, this.options.html === "trusted");
  }

  private async loadTypesetter(): Promise<Typesetter> {
    return (this.typesetter ??= (await import("../features/math/tex/typeset.ts")).createTypesetter(this.options.preamble));
  }

  private async loadSanitizer(): Promise<void> {
    this.sanitizing ??= await import("./html/sanitize.ts");
  }

  private typeset(typesetter: Typesetter, env: NoteEnv): void {
    // A macro holds from its definition on, so the order of the file matters.
    const tokens = env.formulas.toSorted((a, b) => lineOf(a, env) - lineOf(b, env));
    const formulas = tokens.map((token) => ({ tex: token.content, display: isDisplayFormula(token) }));
    typesetter.typesetNote(formulas).forEach((typeset, index) => {
      tokens[index]!.meta = { ...tokens[index]!.meta, typeset };
    });
  }

  private async highlight(fences: Token[]): Promise<void> {
    const { grammarFor } = await import("../features/code/languages.ts");
    for (const token of fences) {
      const grammar = grammarFor(languageOf(token));
      if (!grammar) continue;
      this.highlighter ??= (await import("../features/code/highlight.ts")).createHighlighter();
      const highlighted = await this.highlighter.highlight(token.content.replace(/\n$/, ""), grammar);
      token.meta = { ...token.meta, highlighted };
    }
  }
}

function needsSanitizing(parts: Token[][], env: NoteEnv): boolean {
  return env.rawHtml.length > 0 && parts.some((tokens) => tokens.some(isTypedHtml));
}
