const PLACEHOLDER = /^\.(.+)\.icloud$/s;
/** What sync services add to the name of a conflicting copy. */
const CONFLICT_SUFFIX = new RegExp(
  [
    // Dropbox, Nextcloud and Obsidian Sync
    / ?\((?:[^()/]* )?conflicted copy[^()/]*(?:\(\d+\))?\)/,
    // Dropbox, pCloud, Google Drive and Seafile
    / ?[([](?:(?:case|selective sync) conflict(?: \d+)?|conflicted(?: \d+)?|SFConflict [^()/]*)[)\]]/,
    // Syncthing and ownCloud
    /(?:\.sync-|_)conflict-\d{8}-\d{6}(?:-[a-z\d]{7})?/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gi",
);
/** iCloud and Google Drive only add a number to a copy, which looks like a numbered chapter. */
const COPY_NUMBER = / (?:\d|\(\d\))(?=\/|\.[a-z]+$)/gi;

/** If this is iCloud's placeholder for an offloaded file, returns that file's name. */
export function offloadedName(name: string): string | undefined {
  return PLACEHOLDER.exec(name)?.[1];
}

export function placeholderName(name: string): string {
  return `.${name}.icloud`;
}

/** The path that a sync conflict's copy was made from, if this is one or lies in one. */
export function conflictOriginal(path: string): string | undefined {
  const original = /conflict/i.test(path) ? path.replace(CONFLICT_SUFFIX, "") : path;
  return original === path ? undefined : original;
}

/** The path that this may be a numbered copy of. */
export function unnumbered(path: string): string | undefined {
  const original = path.replace(COPY_NUMBER, "");
  return original === path ? undefined : original;
}
