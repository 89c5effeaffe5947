const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const VOID = names("area base br col embed hr img input link meta param source track wbr");

/** Elements that stay within a line of text. Every other one starts a new line of a note's plain text. */
export const PHRASING = names(`a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd label mark nobr q
  rb rp rt ruby s samp small span strike strong sub sup time tt u var`);

/** The HTML that a note may use with `html: safe`. */
export const SAFE_HTML = new Set([
  ...PHRASING,
  ...names(`address area article aside audio blockquote br button caption center col colgroup dd details div dl dt
    fieldset figcaption figure footer h1 h2 h3 h4 h5 h6 header hgroup hr iframe img input legend li map marquee meter
    nav ol optgroup option p picture pre progress section select source style summary table tbody td textarea tfoot
    th thead tr track ul video wbr`),
]);

/** These elements and their content are removed, unless HTML is trusted. */
export const ACTIVE = names(`script noscript template object embed applet frame frameset noembed noframes xmp plaintext
  title meta link base param canvas dialog`);

/** These elements lose their tags and keep their content. */
export const UNWRAPPED = names("html head body main form");

/** In lower case. `foreignObject` and the animation elements can smuggle in scripts, so they are not here. */
export const SAFE_SVG = names(`svg a circle clippath defs desc ellipse feblend fecolormatrix fecomposite fedropshadow
  feflood fegaussianblur femerge femergenode feoffset filter g image line lineargradient marker mask path pattern
  polygon polyline radialgradient rect stop style switch symbol text textpath title tspan use`);

export const SAFE_MATHML = names(`math annotation menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom
  mprescripts mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover semantics`);

/** A parser reads these elements' content as text up to the end tag. Without that tag they would swallow the note. */
export const RAW_TEXT = names("iframe noembed noframes noscript plaintext script style textarea title xmp");
