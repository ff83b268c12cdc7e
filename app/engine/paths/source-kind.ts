export const SOURCE_KINDS = ["internal", "external", "search", "ai"] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];

export const SOURCE_TITLES: Record<SourceKind, string> = {
  internal: "Your own pages",
  external: "Other sites",
  search: "Search engines",
  ai: "AI assistants",
};

export const sourceKindOf = (text: string | undefined): SourceKind =>
  SOURCE_KINDS.find((kind) => kind === text) ?? "internal";
