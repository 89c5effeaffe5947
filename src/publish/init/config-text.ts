import { quoteYaml } from "./quote.ts";

export interface Choices {
  title: string;
  /** Unset unless the writer chose, since a `publish` key silences the warning about marked and unmarked notes. */
  publish?: "all" | "marked";
  exclude: string[];
  baseUrl?: string;
}

export function configText({ title, publish, exclude, baseUrl }: Choices): string {
  return `# Coldframe's settings. Each is optional, and a line that starts with # is ignored.
title: ${quoteYaml(title)}

# all: every note is public unless it says "publish: false".
# marked: only the notes that say "publish: true" are public.
${publish ? `publish: ${publish}` : "# publish: all"}

# Nothing in these folders is published, whatever links to it.
${exclude.length > 0 ? `exclude:${exclude.map((folder) => `\n  - ${quoteYaml(folder)}`).join("")}` : "# exclude: [Journal, People]"}

# The site's address, for its feed and sitemap.
${baseUrl ? `baseUrl: ${quoteYaml(baseUrl)}` : "# baseUrl: https://me.github.io/garden"}

# The note that is the home page. By default index, Home or README.
# home: Welcome
`;
}
