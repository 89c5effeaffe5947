import type { Box } from "../../../common/figure.ts";
import { escapeHtml } from "../../../common/html.ts";
import type { BodyComposer } from "../../../markdown/compose.ts";
import { boxAttributes } from "../geometry.ts";
import { openLink, type Destination } from "../links.ts";

/**
 * Embedded pages or files: links to them or, with `expanded`, what they hold. The writer never saw their names as text,
 * so one that is private or missing leaves nothing. Only a hole can tell which, and it gives HTML.
 */
export function drawCard(out: BodyComposer, box: Box, destinations: Destination[], { expanded = false } = {}): void {
  out.html(`<foreignObject${boxAttributes(box)}><div class="excalidraw-card">`);
  for (const to of destinations) {
    if (typeof to === "string") {
      openLink(out, to);
      out.html(`${escapeHtml(to)}</a>`);
    } else out.embed({ ...to, embed: true }, expanded ? { quiet: true } : { quiet: true, inline: true });
  }
  out.html("</div></foreignObject>");
}
