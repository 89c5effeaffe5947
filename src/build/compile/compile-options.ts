import { contentHash } from "../../common/hash.ts";
import type { MarkdownOptions } from "../../markdown/compiled.ts";
import type { Audience } from "../../vault/privacy.ts";
import { keyOfExtensions, type Extensions } from "../extensions.ts";
import type { FeatureSettings } from "../feature-settings.ts";

export interface CompileOptions {
  markdown: MarkdownOptions;
  featureSettings: FeatureSettings;
  audience: Audience;
  extensions?: Extensions;
}

export function keyOfOptions({ extensions, ...rest }: CompileOptions): string {
  return contentHash(JSON.stringify(rest) + keyOfExtensions(extensions));
}
