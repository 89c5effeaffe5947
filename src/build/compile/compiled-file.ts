import type { Problem } from "../../common/diagnostic.ts";
import type { CompiledNote } from "../../markdown/note.ts";
import type { Finding } from "../../markdown/secrets/finding.ts";
import type { NotePrivacy } from "../../vault/privacy/note-privacy.ts";

export interface CompiledFile {
  privacy: NotePrivacy;
  /** Absent for a private note, whose body is never compiled. */
  note?: CompiledNote;
  /** Why a private note's privacy properties could not be read. */
  problems?: Problem[];
  /** The secret tags that make the note private. */
  secrets?: Finding[];
}
