/** How a kind of file other than a note shows where a note embeds it. */
export interface EmbedStyle {
  /** The class of the embed's wrapper. */
  className: string;
  /**
   * `framed` has a title and a link, as an embedded note has. `picture` has neither, and takes the embed's width.
   * `query` is for a file that is one query, which then runs with the embedding note as `this`.
   */
  form: "framed" | "picture" | "query";
}
