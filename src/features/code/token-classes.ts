import type { IRawTheme } from "shiki/textmate";

/** The TextMate scopes that each of Prism's classes stands for. The innermost and longest match wins. */
const SCOPES: Record<string, string> = {
  "": `meta.embedded, meta.template.expression, meta.interpolation, string.unquoted.argument, keyword.other.unit.user-defined,
    storage.modifier.import, storage.modifier.package`,
  comment: `comment, punctuation.definition.comment, comment punctuation, comment keyword, comment storage.type,
    comment entity.name.type, string.quoted.docstring, string.quoted.docstring punctuation.definition.string`,
  string: `string, punctuation.definition.string, constant.character, constant.other.symbol, markup.inline.raw,
    markup.underline.link`,
  number: "constant.numeric, constant.language, constant.other.color, keyword.other.unit, constant.numeric punctuation",
  keyword: `keyword, storage, variable.language, keyword.operator.new, keyword.operator.expression, keyword.operator.word,
    keyword.operator.logical.python, keyword.operator.sizeof, keyword.operator.cast, keyword.operator.wordlike,
    support.type.primitive, punctuation.definition.directive, punctuation.definition.keyword`,
  function:
    "entity.name.function, support.function, entity.name.command, variable.function, meta.function-call.generic",
  operator: "keyword.operator, storage.type.function.arrow, storage.modifier.pointer, storage.modifier.reference",
  punctuation: "punctuation, meta.brace",
  property: `support.type.property-name, support.type.property-name punctuation, meta.object-literal.key,
    entity.name.tag.yaml, keyword.other.definition.ini, variable.other.key, variable.key`,
  tag: "entity.name.tag, entity.name.section",
  "attr-name": "entity.other.attribute-name",
  "class-name": `entity.name.type, entity.name.class, entity.name.namespace, entity.other.inherited-class, support.class,
    support.type, storage.type.java, storage.type.generic.java`,
  variable: `variable.other.normal, variable.other.special, variable.other.assignment.shell, variable.parameter.positional,
    variable.other.php, variable.other.readwrite.powershell, variable.other.readwrite.instance, variable.css,
    variable.argument.css, variable.scss, variable.source.cmake, punctuation.definition.variable, constant.other.option,
    variable.language.special.shell, punctuation.definition.variable.shell`,
  regex: `string.regexp, string.regexp punctuation, string.regexp punctuation.definition.string, string.regexp keyword.operator,
    string.regexp keyword, string.regexp constant`,
  inserted: "markup.inserted, punctuation.definition.inserted",
  deleted: "markup.deleted, punctuation.definition.deleted",
  important: "keyword.other.important, markup.heading, entity.name.section.markdown, meta.diff.range, meta.diff.header",
  bold: "markup.bold",
  italic: "markup.italic",
};

const CLASSES = Object.keys(SCOPES);

function colorOf(index: number): string {
  return `#${String(index).padStart(6, "0")}`;
}

/** A theme in which each colour is the number of a class. */
export const CLASS_THEME: IRawTheme = {
  settings: [
    { settings: { foreground: colorOf(0) } },
    ...Object.values(SCOPES).map((scopes, index) => ({
      scope: scopes.split(/,\s*/),
      settings: { foreground: colorOf(index) },
    })),
  ],
};

/** Empty for plain text. */
export function classOfColor(color: string | undefined): string {
  return CLASSES[Number(color?.slice(1))] ?? "";
}
