import { warning, type Diagnostic } from "../../common/diagnostic.ts";
import type { ConfigPlace } from "../../config/config.ts";
import type { Site } from "../site.ts";

/** The vault's template of this name, or else the theme's `fallback`. */
export function layoutOr({ templates }: Site, layout: string | undefined, fallback: string): string {
  return layout !== undefined && templates.offers(layoutTemplate(layout)) ? layoutTemplate(layout) : fallback;
}

export function unknownLayouts({ model, loaded: { config, lineOf }, templates }: Site): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const check = (layout: string | undefined, place: () => ConfigPlace): void => {
    const template = layout && layoutTemplate(layout);
    if (!template || template === "note.njk" || templates.offers(template)) return;
    const message = `There is no layout "${layout}", so the usual one is used. Add .coldframe/templates/${template}, or remove "layout".`;
    problems.push(warning("layout", message, place()));
  };
  for (const page of model.visibility.pages()) {
    const { layout } = (page.isLocked ? model.unlock(page) : page).known;
    if (layout) check(layout.value, () => ({ file: page.path, line: layout.line }));
  }
  for (const key of ["collections", "dataPages"] as const) {
    for (const [name, { layout }] of Object.entries(config[key])) check(layout, () => lineOf(key, name, "layout"));
  }
  return problems;
}

function layoutTemplate(layout: string): string {
  return `${layout.normalize("NFC").replace(/\.njk$/, "")}.njk`;
}
