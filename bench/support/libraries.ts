import didYouMean, { ReturnTypeEnums } from "didyoumean2";
import { distance } from "fastest-levenshtein";
import Fuse from "fuse.js";
import { MAX_SUGGESTIONS } from "~/engine/suggest/types";
import { type LabelledSite, readSites } from "../../scripts/train/sites";
import { sharedFile } from "../target";

export type Rank = (path: string) => string[];
export type Site = Omit<LabelledSite, "pages"> & { pages: string[] };

export const sitesOfPaths = (): Site[] =>
  readSites(sharedFile("data")).map((site) => ({ ...site, pages: site.pages.map(({ path }) => path) }));

/** Each with its default settings. */
export const LIBRARIES: Record<string, (site: Site) => Rank> = {
  "fastest-levenshtein":
    ({ pages }) =>
    (path) =>
      pages
        .map((page) => ({ page, edits: distance(path, page) }))
        .sort((a, b) => a.edits - b.edits)
        .map(({ page }) => page),
  didyoumean2:
    ({ pages }) =>
    (path) =>
      didYouMean(path, pages, { returnType: ReturnTypeEnums.ALL_SORTED_MATCHES }),
  "Fuse.js": ({ pages }) => {
    const fuse = new Fuse(pages);
    return (path) => fuse.search(path, { limit: MAX_SUGGESTIONS }).map(({ item }) => item);
  },
};
