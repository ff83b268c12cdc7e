import type { Visitor } from "~/engine/paths/visitor";

export type Counts = Record<Visitor | "recovered", number>;

export const noCounts = (): Counts => ({ person: 0, search: 0, ai: 0, bot: 0, recovered: 0 });

export const lostVisits = ({ person, search, ai, bot }: Counts): number => person + search + ai + bot;
