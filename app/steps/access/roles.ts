export const ROLES = ["viewer", "editor", "admin"] as const;
export type Role = (typeof ROLES)[number];

export const hasRole = (held: Role, needed: Role): boolean => ROLES.indexOf(held) >= ROLES.indexOf(needed);

export const SCOPES = ["ingest", "read", "resolve", "edit", "admin"] as const;
export type Scope = (typeof SCOPES)[number];

export const hasScope = (held: Scope, needed: Scope): boolean =>
  held === needed || held === "admin" || (held === "resolve" && (needed === "read" || needed === "ingest"));

export const MIN_PASSWORD_LENGTH = 8;
