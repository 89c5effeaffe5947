import { contentHash } from "../../common/hash.ts";
import type { MarkdownOptions } from "../../markdown/compiled.ts";
import type { Audience } from "../../vault/privacy/policy.ts";
import { extensionsCacheKey, type Extensions } from "../inputs/extensions.ts";
import type { FeatureSettings } from "../inputs/feature-settings.ts";

export interface CompileOptions {
  markdown: MarkdownOptions;
  featureSettings: FeatureSettings;
  audience: Audience;
  extensions?: Extensions;
}

export function optionsCacheKey({ extensions, ...rest }: CompileOptions): string {
  return contentHash(JSON.stringify(rest) + extensionsCacheKey(extensions));
}
