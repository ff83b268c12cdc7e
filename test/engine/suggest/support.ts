import { createSuggester } from "~/engine/suggest/suggester";
import { DEFAULT_THRESHOLD, verdictOf } from "~/engine/suggest/verdict";

export const toPages = (pages) => pages.map((page) => (typeof page === "string" ? { path: page } : page));
export const redirect = (source, target) => ({ source, target, status: target === null ? 410 : 301 });
export const override = (type, source, target = null, threshold = null) => ({ type, source, target, threshold });

/** Gives a function that ranks a path on a site of these pages, with the best suggestion's fields at the top. */
export function siteOf(pages, input = {}) {
  const suggester = createSuggester({ pages: toPages(pages), ...input });
  return (path) => {
    const { suggestions, isNearTie } = suggester.suggest(path);
    const [best = { target: null, score: 0, reason: null }] = suggestions;
    const verdict = verdictOf({ ...best, isNearTie }, DEFAULT_THRESHOLD);
    return { ...best, verdict, suggestions, targets: suggestions.map(({ target }) => target) };
  };
}

export const TOPICS = `authentication billing caching databases encryption firewalls gateways hosting identity journals
  kernels logging monitoring networking orchestration permissions queues routing storage telemetry upgrades volumes
  webhooks zones`.split(/\s+/);
