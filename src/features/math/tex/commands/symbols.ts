const tex = String.raw;

const UPRIGHT_GREEK =
  `alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi omicron
  pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega`.split(/\s+/);
const UPRIGHT_CAPITALS = "gamma delta theta lambda xi pi sigma upsilon phi psi omega".split(" ");

/** Symbols of MathJax's packages, and characters that people paste, which KaTeX lacks or has no glyph for. */
export const SYMBOLS: Record<string, string> = {
  ...Object.fromEntries(UPRIGHT_GREEK.map((name) => [`\\up${name}`, `\\${name}`])),
  ...Object.fromEntries(UPRIGHT_CAPITALS.map((name) => [`\\Up${name}`, `\\${name[0]!.toUpperCase()}${name.slice(1)}`])),
  "\\celsius": tex`\text{°C}`,
  "\\textcelsius": tex`\text{°C}`,
  "\\textdegree": "°",
  "\\ohm": tex`\Omega`,
  "\\textohm": tex`\Omega`,
  "\\micro": tex`\mu`,
  "\\textmu": tex`\mu`,
  "\\perthousand": tex`\text{‰}`,
  "\\textperthousand": tex`\text{‰}`,
  "\\euro": tex`\text{€}`,
  "\\texteuro": tex`\text{€}`,
  "\\texttrademark": tex`\text{™}`,
  "\\textbullet": tex`\bullet`,
  "\\texttimes": tex`\times`,
  "\\textpm": tex`\pm`,
  "\\iiiint": tex`\mathop{\iint\!\!\!\iint}\nolimits`,
  "\\idotsint": tex`\int\cdots\int`,
  "\\iddots": "⋰",
  "\\bigtimes": tex`\mathop{\Large\times}`,
  "\\arrowvert": tex`\vert`,
  "\\Arrowvert": tex`\Vert`,
  "\\bracevert": tex`\vert`,
  "\\longleftrightarrows": tex`\rightleftarrows`,
  "\\longrightleftharpoons": tex`\xrightleftharpoons{}`,
  "\u00b5": tex`\mu`,
  "\u2126": tex`\Omega`,
  "\u2206": tex`\Delta`,
  "\u212b": "\u00c5",
  "℃": tex`\text{°C}`,
  "½": tex`\tfrac12`,
  "¼": tex`\tfrac14`,
  "¾": tex`\tfrac34`,
};
