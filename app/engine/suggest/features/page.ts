import { isOutdated } from "../catalog/copies";
import { flag, type Feature } from "./feature";

const OTHER_TYPE = "Another file type";
/** The logarithm of the hits of a very busy page. */
const BUSIEST = 10;

export const PAGE_FEATURES: Record<string, Feature> = {
  otherExtension: { label: OTHER_TYPE, value: ({ miss, page }) => flag(miss.extension !== page.extension) },
  otherFamily: { label: OTHER_TYPE, value: ({ miss, page }) => flag(miss.family !== page.family) },
  fileForPage: { label: OTHER_TYPE, value: ({ miss, page }) => flag(miss.family === "page" && page.family !== "page") },
  otherFormat: {
    label: OTHER_TYPE,
    // Such as `/guide.md` beside `/guide`.
    value: ({ miss, page, query }) =>
      flag(
        page.extension !== "" &&
          page.extension !== miss.extension &&
          query.catalog.at(page.text.slice(0, -page.extension.length - 1)) !== undefined,
      ),
  },
  otherLanguage: {
    label: "Another language",
    value: ({ entry, query }) =>
      flag(entry.locale !== "" && !entry.locale.startsWith(query.locale.slice(0, 2) || "en")),
  },
  lostLanguage: {
    label: "Another language",
    value: ({ entry, query }) =>
      flag(query.locale !== "" && entry.locale === "" && query.catalog.locales.has(query.locale)),
  },
  outdated: { label: "An old version of the site", value: ({ entry, miss }) => flag(isOutdated(entry, miss)) },
  popularity: {
    label: "A popular page",
    value: ({ entry, query }) => (Math.log1p(entry.page.hits ?? 0) - query.catalog.usualPopularity) / BUSIEST,
  },
};
