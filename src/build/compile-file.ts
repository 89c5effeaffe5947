import type { Problem } from "../common/diagnostic.ts";
import type { MarkdownCompiler } from "../markdown/compile.ts";
import type { Body } from "../markdown/compiled.ts";
import { baseBody, emptyBody, type CompiledNote } from "../markdown/note.ts";
import { isSecret, slipWarnings, type Finding } from "../markdown/secrets/finding.ts";
import { SecretNames } from "../markdown/secrets/names.ts";
import { bodyTerms } from "../search/terms.ts";
import { readNote, readWhole, type Property } from "../vault/note.ts";
import type { FileKind } from "../vault/paths.ts";
import { judgeMarks, type PrivacyMarks } from "../vault/privacy.ts";
import { readKnownProperties } from "../vault/properties.ts";
import { restrict } from "../vault/restrictions.ts";
import { readWholeProperties } from "../vault/whole-properties.ts";
import { keyOfOptions, type CompileOptions } from "./compile-options.ts";
import { loadExtensions } from "./extensions.ts";
import { findTagsInProperties, markedSecret, secretTagOf, withheldByTag } from "./secrets.ts";

export interface CompileJob {
  /** Names the result. */
  key: string;
  kind: Exclude<FileKind, "attachment">;
  isMarkdown: boolean;
  bytes: Uint8Array;
  /** The privacy keys that the config's defaults give the file. */
  restrictions: Property[];
}

export interface CompiledFile {
  marks: PrivacyMarks;
  /** Absent for a private note, whose body is never compiled. */
  note?: CompiledNote;
  /** Why a private note's wishes could not be read. */
  problems?: Problem[];
  /** The secret tags that make it private. */
  secrets?: Finding[];
}

/** A pure function of the job and the options, with what it has loaded so far. */
export function createFileCompiler(options: CompileOptions): (job: CompileJob) => Promise<CompiledFile> {
  const optionsHash = keyOfOptions(options).slice(0, 16);
  const secretNames = new SecretNames(options.markdown.secrets);
  const showsSecrets = options.markdown.secrets?.shown;
  let compiler: MarkdownCompiler | undefined;

  async function compileBody(
    kind: CompileJob["kind"],
    text: string,
    firstLine: number,
    isBoard: boolean,
  ): Promise<Body> {
    if (kind === "base") return baseBody(text);
    compiler ??= new (await import("../markdown/compile.ts")).MarkdownCompiler(
      options.markdown,
      await loadExtensions(options.extensions),
    );
    if (kind === "note") return compiler.compile(text, firstLine, { isBoard });
    if (kind === "canvas") return (await import("../features/canvas/compile.ts")).compileCanvas(text, compiler);
    const body = await (await import("../features/drawing/compile.ts")).compileDrawing(text, firstLine, compiler);
    // A drawing's texts may stand only in its data, and its note may have tags that the picture doesn't show.
    const { findTagsInText } = await import("../markdown/secrets/tags.ts");
    const typed = compiler.findSecretTags(text, firstLine);
    return { ...body, secrets: secretTagOf(typed) ? typed : findTagsInText(body.text, secretNames, firstLine) };
  }

  return async (job) => {
    const source = job.isMarkdown ? readNote(job.bytes) : readWhole(job.bytes);
    const { body: text, bodyLine, properties, problems } = source;
    const marks = job.restrictions.length > 0 ? restrict(source.marks, properties, job.restrictions) : source.marks;
    const kind = marks.drawing ? "drawing" : job.kind;
    const rule = judgeMarks(marks, options.audience)?.rule;
    // An unmarked canvas, base or drawing may yet be embedded.
    if (rule && (rule !== "unmarked" || kind === "note"))
      return rule === "unreadable" ? { marks, problems } : { marks };

    const { known, problems: valueProblems } = readKnownProperties(properties);
    // Of a canvas's own properties, `source` has only the privacy keys.
    const all = kind === "canvas" ? readWholeProperties(text).properties : properties;
    const { tags } = all === properties ? known : readKnownProperties(all).known;
    const tagged = findTagsInProperties(tags, all, secretNames);
    // A tag that YAML did not read counts only if it is secret.
    for (const { tag, line } of source.strayTags ?? []) {
      const verdict =
        !secretTagOf(tagged) && !tags.some((read) => read.includes(tag)) ? secretNames.judge("tag", tag) : undefined;
      if (isSecret(verdict)) tagged.push({ kind: "tag", ...verdict, line });
    }
    const isBoard = properties.some(({ key }) => key.toLowerCase() === "kanban-plugin");
    const isHeld = !showsSecrets && secretTagOf(tagged);
    const body = isHeld ? emptyBody() : await compileBody(kind, text, bodyLine, isBoard);
    const secrets = [...tagged, ...(body.secrets ?? [])];
    const withheld = !showsSecrets && withheldByTag(marks, secrets);
    if (withheld) return withheld;
    if (secrets.length > 0) body.secrets = secrets;
    return {
      marks,
      note: {
        hash: job.key + optionsHash,
        properties,
        known: secretTagOf(secrets) ? markedSecret(known) : known,
        body,
        terms: bodyTerms(body),
        textBytes: Buffer.byteLength(body.text),
        draft: marks.draft,
        embedsInProperties: JSON.stringify(properties).includes("![") || undefined,
        problems: [...problems, ...valueProblems, ...slipWarnings(secrets)],
      },
    };
  };
}
