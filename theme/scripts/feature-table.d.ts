/** The build writes this module from the list of features. Paths are from the site's root. */
declare module "coldframe:features" {
  export const THEME_STYLES: string;
  export const FEATURES: {
    /** Finds the elements that need the feature. */
    selector: string;
    styles?: string;
    script?: () => Promise<{ mount(root: ParentNode): unknown }>;
  }[];
}
