import { isbot } from "isbot";

export const VISITORS = ["person", "search", "ai", "bot"] as const;
export type Visitor = (typeof VISITORS)[number];

const namesIn = (names: string): RegExp => new RegExp(names.trim().split(/\s+/).join("|"), "i");

/** Crawlers that train or feed AI models, and assistants that fetch a page for their user. */
const AI_CRAWLERS = namesIn(`
  GPTBot ChatGPT-User OAI-SearchBot ClaudeBot Claude-User Claude-SearchBot Claude-Web anthropic-ai
  PerplexityBot Perplexity-User Google-CloudVertexBot Gemini-Deep-Research Google-NotebookLM
  meta-externalagent meta-externalfetcher Amazonbot Bytespider CCBot cohere-ai MistralAI-User
  DuckAssistBot YouBot AI2Bot Diffbot`);

const SEARCH_CRAWLERS = namesIn(`
  Googlebot Google-InspectionTool Storebot-Google bingbot msnbot BingPreview Slurp DuckDuckBot Baiduspider
  YandexBot YandexImages YandexMobileBot Applebot Sogou.web SeznamBot PetalBot Yeti/ Qwantbot Qwantify
  MojeekBot Kagibot coccocbot`);

/** Longer than any browser's, and it keeps the patterns quick. */
const MAX_AGENT_LENGTH = 512;

/** A source that records no user agent (undefined) counts as people. A request that sent none is a bot. */
export function visitorOf(userAgent: string | undefined): Visitor {
  if (userAgent === undefined) return "person";
  const agent = userAgent.slice(0, MAX_AGENT_LENGTH);
  if (AI_CRAWLERS.test(agent)) return "ai";
  if (SEARCH_CRAWLERS.test(agent)) return "search";
  return agent === "" || agent === "-" || isbot(agent) ? "bot" : "person";
}
