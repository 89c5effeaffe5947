import type { Tally } from "../../build/summary.ts";
import { counted, styled } from "../terminal.ts";

/** How many notes went out, and how many stayed private by each rule. */
export function formatPrivacy({ notes, attachments, privateNotes, privateAttachments, secrets }: Tally): string[] {
  const kept = privateNotes.reduce((sum, [, count]) => sum + count, 0);
  const why = privateNotes.map(([reason, count]) => `${count} ${reason}`).join(", ");
  return [
    `${styled("bold", "Public: ")} ${counted(notes, "note")} and ${counted(attachments, "attachment")}`,
    `${styled("bold", "Private:")} ${counted(kept, "note")}${why && ` (${why})`} and ${counted(privateAttachments, "attachment")}`,
    ...formatSecrets(secrets),
  ];
}

function formatSecrets({ parts, notes, shown }: Tally["secrets"]): string[] {
  const counts = [parts > 0 && counted(parts, "part"), notes > 0 && counted(notes, "tagged note")].filter(Boolean);
  const fate = shown ? "shown to this audience" : "left out of public notes";
  return counts.length > 0 ? [`${styled("bold", "Secret: ")} ${counts.join(" and ")}, ${fate}`] : [];
}
