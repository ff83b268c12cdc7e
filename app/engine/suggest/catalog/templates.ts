import { editsBetween } from "../shape/likeness";
import { isLocale } from "../shape/locale";

const PARAMETER = /^(?::[a-z_]\w*|\[[\w-]+\])$/i;
const REST = /^(?:\*|:[a-z_]\w*[*+]|\[\[?\.\.\.[\w-]+\]\]?)$/i;
const LETTERS_PER_TYPO = 4;

/** A route such as `/blog/:slug`, `/blog/[slug]` or `/docs/*`. */
export interface Template {
  path: string;
  segments: string[];
}

const isHole = (segment: string): boolean => PARAMETER.test(segment) || REST.test(segment);
const segmentsOf = (path: string): string[] => path.split("/").filter(Boolean);

export const isTemplate = (path: string): boolean => /\/[:*[]/.test(path) && segmentsOf(path).some(isHole);

export const parseTemplate = (path: string): Template => ({ path, segments: segmentsOf(path) });

function isMisspelling(given: string, literal: string): boolean {
  const allowed = Math.ceil(literal.length / LETTERS_PER_TYPO);
  if (Math.abs(given.length - literal.length) > allowed) return false;
  return editsBetween(given.toLowerCase(), literal.toLowerCase()) <= allowed;
}

function fill({ path, segments }: Template, given: string[]): string | undefined {
  const hasRest = REST.test(segments.at(-1)!);
  if (hasRest ? given.length < segments.length : given.length !== segments.length) return undefined;
  const filled = [...given];
  for (const [at, segment] of segments.entries()) {
    if (isHole(segment)) {
      if (isHole(given[at]!)) return undefined;
    } else if (isMisspelling(given[at]!, segment)) filled[at] = segment;
    else return undefined;
  }
  return `/${filled.join("/")}${path.endsWith("/") ? "/" : ""}`;
}

/** The template with the path's own values in its holes, if the fixed parts are at most misspelt. */
export function fillTemplate(template: Template, path: string): string | undefined {
  if (template.segments.every(isHole)) return undefined;
  const given = segmentsOf(path.split("?", 1)[0]!);
  const filled = fill(template, given) ?? (isLocale(given[0] ?? "") ? fill(template, given.slice(1)) : undefined);
  // A path that fits the route as it stands is missing for another reason.
  return filled && segmentsOf(filled).join("/") !== given.join("/") ? filled : undefined;
}
