import { concatBytes, fromBase64 } from "#bytes";
import type { Session } from "../../build/session.ts";
import { systemErrorCode, type Diagnostic } from "../../common/diagnostic.ts";
import type { FileSystem } from "../../host/file-system.ts";
import { isRaster } from "../../images/codec.ts";
import { findLocation } from "../../images/location.ts";
import type { Document } from "../../model/types.ts";
import type { CopiedFile } from "../extra-files.ts";
import { shownHtml } from "./shown.ts";

/** Metadata lies at the start or the end of a file, so only this much of each end is read. */
const [PICTURE_END_BYTES, OTHER_END_BYTES] = [32 << 20, 4 << 20];
const INLINE_PICTURE = /data:image\/([a-z]+);base64,([A-Za-z\d+/]+)/gi;
const USE_A_COPY = "If that should stay private, export a copy without the location and use that.";
const OPTIMIZE = `Set "images: { optimize: true }" to have it removed, or use a copy without it.`;

/** A notice for each unmodified published file that holds, or may hold, a location. */
export function locationNotices(
  { host, model, open: site, catalog, loaded }: Session,
  copied: CopiedFile[],
): Diagnostic[] {
  const attachments = new Set<CopiedFile>(
    site.attachments().flatMap(({ path, image }) => (image ? [] : catalog.file(path))),
  );
  const notices: Diagnostic[] = [];
  const report = (file: string, message: string): void =>
    void notices.push({ severity: "notice", code: "location", file, message });
  for (const file of [...attachments, ...copied]) {
    const bytes = readEnds(host.fs, file);
    const verdict = bytes ? findLocation(file.path, bytes) : "may hold";
    if (!verdict) continue;
    const couldBeCleaned = !loaded.config.images.optimize && attachments.has(file) && isRaster(file.path);
    const remedy = couldBeCleaned ? OPTIMIZE : USE_A_COPY;
    report(file.path, `This file is published as it is, and ${verdict} the location where it was made. ${remedy}`);
  }
  for (const document of model.content()) {
    if (!hasLocatedPicture(document)) continue;
    const message = `A picture that is stored inside this note holds the location where it was made. Save it as a file of its own, and embed that.`;
    report(document.path, message);
  }
  return notices;
}

/** A clipped web page may hold a photo as text, which is published untouched. */
function hasLocatedPicture(document: Document): boolean {
  return [...shownHtml(document).matchAll(INLINE_PICTURE)].some(
    ([, type, data]) => findLocation(`picture.${type}`, fromBase64(data!)) === "holds",
  );
}

function readEnds(fs: FileSystem, { diskPath, path, size }: CopiedFile): Uint8Array | undefined {
  const length = isRaster(path) ? PICTURE_END_BYTES : OTHER_END_BYTES;
  try {
    if (size <= 2 * length) return fs.read(diskPath);
    return concatBytes([fs.readPart(diskPath, 0, length), fs.readPart(diskPath, size - length, length)]);
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    return undefined;
  }
}
