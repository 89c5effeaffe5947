import type { LanguageRegistration } from "shiki/types";

const pattern = String.raw;

const KEYWORDS =
  `alignas alignof and asm auto bool break case catch char char8_t char16_t char32_t class co_await co_return
  co_yield concept const const_cast consteval constexpr constinit continue decltype default delete do double dynamic_cast
  else enum explicit export extern final float for friend goto if import inline int long module mutable namespace new
  noexcept not operator or override private protected public register reinterpret_cast requires return short signed size_t
  sizeof static static_assert static_cast struct switch template this thread_local throw try typedef typeid typename
  u?int(?:8|16|32|64)_t union unsigned using virtual void volatile wchar_t while xor`.split(/\s+/);

/** C++ word by word, as Obsidian colours it. Shiki's grammar parses declarations, and takes seconds over a vault. */
export const CPP_GRAMMAR: LanguageRegistration = {
  name: "cpp",
  scopeName: "source.cpp",
  repository: {},
  patterns: [
    { name: "comment", match: "//.*" },
    { name: "comment", begin: pattern`/\*`, end: pattern`\*/` },
    { name: "string", begin: pattern`\b(?:u8|[uUL])?R"([^\s()\\]{0,16})\(`, end: pattern`\)\1"` },
    {
      name: "string",
      begin: pattern`(?:\b(?:u8|[uUL]))?"`,
      end: pattern`"|$`,
      patterns: [{ match: pattern`\\(?:.|\n)` }],
    },
    { name: "string", match: pattern`(?:\b(?:u8|[uUL]))?'(?:\\.|[^'\\]){1,10}'` },
    {
      match: pattern`^\s*(#\s*(?:include|import))\s*(<[^>]*>)`,
      captures: { 1: { name: "keyword" }, 2: { name: "string" } },
    },
    { match: pattern`^\s*(#\s*[a-z]+)`, captures: { 1: { name: "keyword" } } },
    {
      match: pattern`\b(class|struct|union|concept|enum(?:\s+(?:class|struct))?+)\s+([A-Za-z_]\w*)`,
      captures: { 1: { name: "keyword" }, 2: { name: "entity.name.type" } },
    },
    { name: "keyword", match: pattern`\b(?:${KEYWORDS.join("|")})\b` },
    { name: "constant.language", match: pattern`\b(?:true|false|nullptr|NULL)\b` },
    { name: "constant.numeric", match: pattern`(?:\b\d|\B\.\d)(?:[eEpP][-+]|'?[\w.])*` },
    { name: "entity.name.function", match: pattern`\b[A-Za-z_]\w*(?=\s*\()` },
    { name: "entity.name.type", match: pattern`\b[A-Z]\w*(?=::)` },
    { name: "punctuation", match: pattern`::|[{}\[\]();,.:]` },
    { name: "keyword.operator", match: "[-+*/%=!<>&|^~?]" },
  ],
};
