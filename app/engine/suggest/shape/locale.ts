// Languages that sites are commonly translated into, then countries that stand for one.
// Codes that are also common folders (my, to, so) are left out.
const LANGUAGES = new Set(
  `ar bg bn ca cs da de el en es et eu fa fi fr gl he hi hr hu id it ja ko lt lv ms nb nl nn no pl pt ro ru sk sl sr sv
  sw ta th tr uk ur vi zh   br cn jp tw`.split(/\s+/),
);
const LOCALE = /^([a-z]{2})(?:[-_](?:[a-z]{2}|han[st]|419))?$/;

export const isLocale = (segment: string): boolean => LANGUAGES.has(LOCALE.exec(segment)?.[1] ?? "");

const FALLBACK_LANGUAGE = "en";

/** How well a page's locale serves a request; "" is no locale. Higher is better. */
export function localeFit(requested: string, offered: string): number {
  if (requested === offered) return 4;
  if (requested.slice(0, 2) === offered.slice(0, 2)) return 3;
  if (offered === "") return 2;
  return offered.startsWith(FALLBACK_LANGUAGE) ? 1 : 0;
}
