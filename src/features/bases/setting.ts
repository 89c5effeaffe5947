import { YAMLException } from "js-yaml";
import { readYamlEntries } from "../../common/yaml.ts";
import { withoutComments } from "../../vault/properties/comments.ts";
import { QueryError } from "../../query/context.ts";

type Lines = Map<string, number>;

/** A part of a base's YAML, which knows its line. */
export class Setting {
  readonly value: unknown;
  readonly lineOffset: number;
  private readonly lines: Lines;
  private readonly path: string;

  constructor(value: unknown, lines: Lines = new Map(), path = "", parentLine = 0) {
    this.value = value ?? undefined;
    this.lines = lines;
    this.path = path;
    this.lineOffset = lines.get(path) ?? parentLine;
  }

  get text(): string | undefined {
    return this.value === undefined || typeof this.value === "object" ? undefined : String(this.value);
  }

  /** For text that readers see. */
  get label(): string | undefined {
    return withoutComments(this.text ?? "").trim() || undefined;
  }

  get positiveNumber(): number | undefined {
    const number = Number(this.text);
    return number > 0 && Number.isFinite(number) ? number : undefined;
  }

  /** A single value counts as a list of one. */
  get items(): Setting[] {
    if (Array.isArray(this.value)) return this.value.map((_, index) => this.at(String(index)));
    return this.value === undefined ? [] : [this];
  }

  get entries(): [string, Setting][] {
    return typeof this.value === "object" ? Object.keys(this.value!).map((key) => [key, this.at(key)]) : [];
  }

  at(key: string): Setting {
    const has = typeof this.value === "object" && Object.hasOwn(this.value!, key);
    const value = has ? (this.value as Record<string, unknown>)[key] : undefined;
    return new Setting(value, this.lines, `${this.path}\0${key}`, this.lineOffset);
  }
}

export function readSettings(source: string): Setting {
  const lines: Lines = new Map();
  try {
    const entries = readYamlEntries(source, {
      keepsSpelling: () => true,
      onPlace: (path, linesBefore) => lines.set(`\0${path.join("\0")}`, linesBefore),
    });
    return new Setting(Object.fromEntries(entries.map(({ key, value }) => [key, value])), lines);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const remedy = "Check the indentation, and put a filter or formula between single quotes.";
    throw new QueryError(`It is not valid YAML (${error.reason}). ${remedy}`, error.mark?.line);
  }
}
