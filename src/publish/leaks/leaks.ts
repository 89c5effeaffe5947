import type { Session } from "../../build/session.ts";
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { ExtraFiles } from "../extra-files.ts";
import { locationNotices } from "./locations.ts";
import { secretWarnings } from "./secrets.ts";

/** What is public by the rules, though the writer may not know that it is there: keys, and the places of photos. */
export async function findLeaks(site: Session, extras: ExtraFiles): Promise<Diagnostic[]> {
  return [...(await secretWarnings(site, extras)), ...locationNotices(site, extras.copied)];
}
