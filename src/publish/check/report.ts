import type { Report } from "../../build/report.ts";
import type { FileKind } from "../../vault/paths.ts";
import type { PrivacyRule } from "../../vault/privacy/policy.ts";

// The API exports these types, so they must not refer to a bundled package's types, which users don't have.

export type DocumentReason = "default" | "marked" | "unlisted" | "password" | "audience" | "embedded" | "included";
type AttachmentReason = "used" | "included" | "config" | "encrypted";

export interface PublicFile {
  /** Relative to the vault. */
  file: string;
  kind: FileKind;
  /** If several reasons apply, the most restrictive one. */
  why: DocumentReason | AttachmentReason;
  /** Absolute with a base URL, else from the site's root. Null for an embed-only file, a stylesheet or a script. */
  url: string | null;
  /** A note that makes it public. */
  usedBy: string | null;
}

export interface PrivateFile {
  /** Relative to the vault. */
  file: string;
  kind: FileKind;
  rule: PrivacyRule | "unused";
  /** The rule in words that can follow a count of files. */
  reason: string;
  /** The pattern of `exclude`, or the property, that applies. */
  detail: string | null;
}

/** A secret callout or section, or a tag that makes its whole note secret. */
export interface SecretPart {
  /** Relative to the vault. */
  file: string;
  line: number;
  kind: "callout" | "heading" | "tag";
  /** The callout type, heading or tag that it matches, as the config has it. */
  name: string;
  /** Whether the site's audience may read the secret. */
  shown: boolean;
}

/** A build's report, in which nothing is written or removed. The lists are in the order of their paths. */
export interface CheckReport extends Report {
  public: PublicFile[];
  private: PrivateFile[];
  secrets: SecretPart[];
}
