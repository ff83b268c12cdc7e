export const RECIPIENT_KINDS = ["webhook", "slack", "email"] as const;
export type RecipientKind = (typeof RECIPIENT_KINDS)[number];

export interface Alert {
  kind: "spike" | "new-miss" | "page-down" | "digest";
  /** Names the event, so that it is raised once. */
  key: string;
  title: string;
  body: string;
}
