import type { Box } from "../../../common/figure.ts";
import { escapeHtml } from "../../../common/html.ts";
import type { BodyComposer } from "../../../markdown/compose.ts";
import { boxAttributes } from "../geometry.ts";
import { openLink, type Destination } from "../links.ts";

/**
 * Draws embedded pages or files as links or, with `expanded`, as their content. The writer never saw their names as
 * text, so a private or missing one leaves nothing. That is known only once the hole is filled.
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
