import type { Visitor } from "~/engine/paths/visitor";

export const VISITOR_NAMES: Record<Visitor, string> = {
  person: "People",
  search: "Search crawlers",
  ai: "AI crawlers",
  bot: "Other bots",
};
