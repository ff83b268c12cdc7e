import { exactSource } from "~client/matcher";
import { sharedEnd } from "~/engine/suggest/shape/likeness";

/** A pattern rule, not yet checked. */
export interface Rewrite {
  source: string;
  target: string;
}

const ENDING = /(?:\/index\.(?:html?|php)|\.(?:s?html?|php|aspx?|jsp|md))?\/?$/;
const DATE = /\/((?:19|20)\d\d)\/\d\d?(\/\d\d?)?(?=\/|$)/;
/** How many folders deeper than the move itself a narrower rule may start. */
const MAX_NARROWING = 2;

function takeApart(path: string): { segments: string[]; ending: string } {
  const { 0: ending, index } = ENDING.exec(path)!;
  return { segments: path.slice(0, index).split("/").slice(1), ending };
}

const folderOf = (segments: string[]): string => (segments.length > 0 ? exactSource(`/${segments.join("/")}`) : "");

/** The folder as it is, or with its date as wildcards: for any year, and for its own. */
function withoutDate(folder: string): string[] {
  const [, year, day] = DATE.exec(folder) ?? [];
  if (!year) return [];
  return [":year", year].map((start) => folder.replace(DATE, `/${start}/:month${day ? "/:day" : ""}`));
}

/** The pattern rules that would send this path to this target, the broadest first. Both are normalised. */
export function rewritesFor(path: string, target: string): Rewrite[] {
  if (!target.startsWith("/") || /[?#]|\/\//.test(path + target.slice(1))) return [];
  const [from, to] = [takeApart(path), takeApart(target)];
  const kept = sharedEnd(from.segments, to.segments);
  // A final slash needs no rule of its own: `*` takes it along.
  const keepsEnding = from.ending.replace(/\/$/, "") === to.ending.replace(/\/$/, "");
  const [oldEnding, newEnding] = keepsEnding ? ["", ""] : [from.ending.replace(/\/$/, ""), to.ending];
  const nameEnding = newEnding || (to.ending === "/" ? "/" : "");

  const rewrites: Rewrite[] = [];
  for (let tail = kept; tail > 0 && tail >= kept - MAX_NARROWING; tail--) {
    const [oldFolder, newFolder] = [folderOf(from.segments.slice(0, -tail)), folderOf(to.segments.slice(0, -tail))];
    // With neither a folder nor an ending to go by, the rule would take every path on the site.
    if (oldFolder + oldEnding === "" || (oldFolder === newFolder && keepsEnding)) continue;
    const oneName = (folder: string) => ({
      source: `${folder}/:slug${oldEnding}`,
      target: `${newFolder}/:slug${nameEnding}`,
    });
    if (tail === 1 && !DATE.test(newFolder)) rewrites.push(...withoutDate(oldFolder).map(oneName));
    const wouldFeedItself = oldEnding === "" && `${newFolder}/`.startsWith(`${oldFolder}/`);
    if (!wouldFeedItself) rewrites.push({ source: `${oldFolder}/*${oldEnding}`, target: `${newFolder}/*${newEnding}` });
    else if (tail === 1) rewrites.push(oneName(oldFolder));
  }
  return rewrites;
}
