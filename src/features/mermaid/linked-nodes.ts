/** A node of the class `internal-link`. */
interface LinkedNode {
  /** Its id, or its text where the diagram names it in quotes. */
  name: string;
  /** The node's label, which is also the name of the linked note. */
  text: string;
}

const ID_CHARACTER = String.raw`[\p{L}\p{N}\p{M}_]`;
const ID = String.raw`(?<!${ID_CHARACTER}[.-]?)${ID_CHARACTER}+(?:[.-]${ID_CHARACTER}+)*`;
const QUOTED = String.raw`"[^"]{0,500}"`;
/** The brackets of each shape of node, the longest first. */
const SHAPES = [
  "((( )))",
  "(( ))",
  "([ ])",
  "[[ ]]",
  "[( )]",
  "{{ }}",
  "[/ /]",
  "[/ \\]",
  "[\\ \\]",
  "[\\ /]",
  "[ ]",
  "( )",
  "{ }",
  "> ]",
];
const SHAPE = SHAPES.map((shape) => {
  const [open, close] = shape
    .split(" ")
    .map((brackets) => brackets.replace(/./g, (mark) => (mark === ">" ? mark : `\\${mark}`)));
  return String.raw`${open}(\s*${QUOTED}\s*|[^"\n[\](){}]{1,500}?)${close}`;
}).join("|");
/** Text on an edge or in quotes is matched only to be passed over. */
const NODE = new RegExp(
  String.raw`${QUOTED}|\|[^|\n]{0,500}\||(?<id>${ID})(?:${SHAPE}|@\{[^}]{0,200}?label:\s*(${QUOTED})[^}]{0,200}\})?(?<mark>:::internal-link(?!${ID_CHARACTER}|-\w))?`,
  "gu",
);
const CLASS_STATEMENT = /(?:^|;)[ \t]*class[ \t]((?:"[^"\n]*"|[^";\n])+?)[ \t]internal-link(?![\w-])/gm;
const CHARACTERS: Record<string, string> = { quot: '"', amp: "&", lt: "<", gt: ">" };

/** Reads `class A,B internal-link` and `A:::internal-link` in a diagram without comments. */
export function findLinkedNodes(source: string): LinkedNode[] {
  if (!source.includes("internal-link")) return [];
  const marked = new Set<string>();
  const quoted = new Set<string>();
  const texts = new Map<string, string>();
  const drawn = source.replace(CLASS_STATEMENT, (_, list: string) => {
    for (const [name, inQuotes] of list.matchAll(/"([^"]+)"|[^\s,"]+/g))
      (inQuotes ? quoted : marked).add(inQuotes ?? name);
    return "";
  });
  for (const match of drawn.matchAll(NODE)) {
    const { id, mark } = match.groups!;
    if (id === undefined) continue;
    const label = match.slice(2, -1).find((part) => part !== undefined);
    if (label !== undefined || !texts.has(id)) texts.set(id, label === undefined ? id : shownText(label));
    if (mark) marked.add(id);
  }
  // A class statement may name nodes that the diagram doesn't have, as the example in Obsidian's manual does.
  const nodes = [...marked].flatMap((name) => (texts.get(name) ? { name, text: texts.get(name)! } : []));
  return nodes.concat([...quoted].map((name) => ({ name, text: texts.get(name) ?? name })));
}

function shownText(label: string): string {
  return label
    .trim()
    .replace(/^"`([^]*)`"$/, (_, markdown: string) => markdown.replace(/\*+|\b_|_\b/g, ""))
    .replace(/^"|"$/g, "")
    .replace(/<br\s*\/?>/gi, " ")
    .replace(/<\/?[a-z][^<>]*>/gi, "")
    .replace(/#(\d{2,5});/g, (found, code: string) => (Number(code) < 32 ? found : String.fromCodePoint(Number(code))))
    .replace(/[#&](quot|amp|lt|gt);/g, (_, name: string) => CHARACTERS[name]!)
    .replace(/\s+/g, " ")
    .trim();
}
