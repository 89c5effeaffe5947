import type { Session } from "../../build/session.ts";
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { ExtraFiles } from "../extra-files.ts";
import { locationNotices } from "./locations.ts";
import { secretWarnings } from "./secrets.ts";

/** Finds what is public by the rules but probably not on purpose: access keys, and the locations in photos. */
export async function findLeaks(site: Session, extras: ExtraFiles): Promise<Diagnostic[]> {
  return [...(await secretWarnings(site, extras)), ...locationNotices(site, extras.copied)];
}
